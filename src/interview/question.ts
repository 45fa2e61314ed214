import type { Variant } from '../engine/variants.ts';

/** How experienced a candidate a question suits. These are model-labelled. */
export const LEVELS = ['junior', 'mid', 'senior'] as const;

/** One of them. */
export type Level = (typeof LEVELS)[number];

/** The levels, as they are named to the learner. */
export const LEVEL_NAMES: Record<Level, string> = { junior: 'Junior', mid: 'Mid-level', senior: 'Senior' };

/** The kinds of question, as they are named to the learner. */
export const KIND_NAMES = {
  explain: 'Explain it',
  bug: 'Spot the bug',
  chart: 'Read the chart',
  plan: 'Read the plan',
  design: 'Design it',
};

/** The languages in which a bug can be shown. */
export const LANGUAGE_NAMES = { ts: 'TypeScript', csharp: 'C#' };

/** One of them. */
export type Language = keyof typeof LANGUAGE_NAMES;

/** Code in pieces, each with the name of its colour if it has one. */
export type Listing = [text: string, colour?: string][];

/** What a question shows besides its words. */
export type Exhibit =
  | { kind: 'explain' | 'design' }
  | { kind: 'bug'; code: Record<Language, Listing> }
  | { kind: 'chart'; variants: Variant[]; knobs: Record<string, number>; headline?: string | undefined; shape: string }
  | { kind: 'plan'; sql: Listing; plan: string[] };

/** A question of the bank. In its texts, `backticks` mark code. */
export type Question = Exhibit & {
  /** `<lesson>/<id>`. */
  id: string;
  /** The id of the lesson that it is drawn from, and of the one whose lab proves it. */
  lesson: string;
  lab: string;
  track: string;
  level: Level;
  question: string;
  answer: string;
  points: string[];
  wrong: string;
};
