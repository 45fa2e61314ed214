import { z } from 'astro/zod';
import { VARIANTS } from '../engine/variants.ts';
import { LEVELS } from '../interview/question.ts';

const prediction = z
  .object({
    question: z.string(),
    options: z.array(z.string()).min(3).max(4),
    /** Counted from 1. */
    answer: z.number().int().min(1),
    because: z.string(),
    /** For a workshop's projector: what shows the answer, if a plain Compare does not. */
    toSee: z.string().optional(),
  })
  .refine(({ answer, options }) => answer <= options.length, 'prediction.answer counts the options from 1');

const question = z.strictObject({
  /** Unique in its lesson, and never changed: a learner's reviews are stored under it. */
  id: z.string().regex(/^[a-z0-9-]+$/, 'A question’s id is lower-case words joined by hyphens'),
  level: z.enum(LEVELS),
  /** The lab that proves the answer, if that is not the lesson's own. */
  lab: z.string().optional(),
  question: z.string(),
  answer: z.string(),
  points: z.array(z.string()).min(2, 'List at least two points to hit'),
  wrong: z.string(),
});

const drill = z.discriminatedUnion('kind', [
  question.extend({ kind: z.literal('design') }),
  // Shows `bad.ts`, or the region `bad` of `aspnet.cs`, without their comments. The answer must fit both.
  question.extend({ kind: z.literal('bug') }),
  // Runs these variants when asked, and calls two A and B. `shape` stands in for the chart where nothing can run.
  question.extend({
    kind: z.literal('chart'),
    variants: z.array(z.enum(VARIANTS)).min(1).max(2),
    knobs: z.record(z.string(), z.number()).default({}),
    /** The measure for the large chart, in place of the lab's own choice. */
    headline: z.string().optional(),
    shape: z.string(),
  }),
  // Shows the plan that SQLite gives while the site is built.
  question.extend({ kind: z.literal('plan'), schema: z.string(), query: z.string() }),
]);

/** What a lesson adds to Starlight's frontmatter. In its texts, `backticks` mark code. */
export const lessonSchema = z.object({
  prediction: prediction.optional(),
  /** The first is the question behind the lesson, and its answer takes thirty seconds to say. */
  interview: z
    .array(question.extend({ kind: z.enum(['explain', 'design']).default('explain') }))
    .min(3, 'A lesson needs at least three interview questions')
    .optional(),
  /** Questions that are only in the bank. */
  drills: z.array(drill).optional(),
  /** The lesson's row of the cheat sheet: what you see, what you do, and what that costs. */
  cheat: z.strictObject({ sign: z.string().max(110), fix: z.string().max(130), price: z.string().max(110) }).optional(),
  sources: z
    .array(z.object({ title: z.string(), url: z.url() }))
    .min(1)
    .optional(),
});

/** An interview question with its model answer. */
export type Question = z.infer<typeof question>;

/** A question that is only in the bank. */
export type Drill = z.infer<typeof drill>;
