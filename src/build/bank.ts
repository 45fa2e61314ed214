import { readFileSync } from 'node:fs';
import { z } from 'astro/zod';
import Sqlite from 'better-sqlite3';
import type { Exhibit, Question } from '../interview/question.ts';
import { Executor } from '../services/database/executor.ts';
import { nativeSqlite } from '../services/database/native-sqlite.ts';
import { type Drill, lessonSchema } from './lesson-schema.ts';
import { type Page, readFrontmatter, readTracks } from './lessons.ts';
import { listingOf } from './listing.ts';
import { region } from './regions.ts';
import { sandboxPath } from './sandboxes.ts';

/** What a lesson adds to its frontmatter, checked. */
export function readLesson({ slug }: Page): z.infer<typeof lessonSchema> {
  const { data, error } = lessonSchema.safeParse(readFrontmatter(slug));
  if (error) throw new Error(`The frontmatter of ${slug} is wrong:\n${z.prettifyError(error)}`);
  return data;
}

function planOf(schema: string, query: string): string[] {
  const database = nativeSqlite(Sqlite)();
  try {
    database.exec(schema);
    return new Executor(database).plan(query, []);
  } finally {
    database.close();
  }
}

async function exhibitOf(drill: Drill | { kind: 'explain' | 'design' }, lab: string): Promise<Exhibit> {
  const text = (file: string): string => readFileSync(sandboxPath(lab, file), 'utf8');
  switch (drill.kind) {
    case 'bug': {
      const handlers = text('bad.ts').replace(/^(import [^;]*;|export default app;)\s*/gm, '');
      const code = {
        ts: await listingOf(handlers, 'ts'),
        csharp: await listingOf(region(text('aspnet.cs'), 'bad'), 'csharp'),
      };
      return { kind: 'bug', code };
    }
    case 'chart':
      return {
        kind: 'chart',
        variants: drill.variants,
        knobs: drill.knobs,
        headline: drill.headline,
        shape: drill.shape,
      };
    case 'plan':
      return {
        kind: 'plan',
        sql: await listingOf(`${drill.schema.trim()}\n\n${drill.query}`, 'sql'),
        plan: planOf(drill.schema, drill.query),
      };
    default:
      return { kind: drill.kind };
  }
}

/** A lesson's questions, with their code and plans. */
function questionsOf(page: Page): Promise<Question[]> {
  const { interview = [], drills = [] } = readLesson(page);
  return Promise.all(
    [...interview, ...drills].map(async (source) => {
      const { id, lab = page.id, level, question, answer, points, wrong } = source;
      const place = { id: `${page.id}/${id}`, lesson: page.id, lab, track: page.track };
      return { ...place, level, question, answer, points, wrong, ...(await exhibitOf(source, lab)) };
    }),
  );
}

/** Every lesson's questions, in reading order. */
export async function readBank(): Promise<Question[]> {
  return (await Promise.all(readTracks().flatMap(({ lessons }) => lessons.map(questionsOf)))).flat();
}
