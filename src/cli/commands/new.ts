import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readTracks } from '../../build/lessons.ts';
import { IS_CHECKOUT, ROOT } from '../../build/root.ts';
import { sandboxIds, sandboxPath } from '../../build/sandboxes.ts';
import { UsageError } from '../usage.ts';

const MODEL = 'n-plus-one';

/** Starts a lab as a copy of the model, which passes every proof, with a lesson that says what goes where. */
export function scaffold(slug: string): void {
  if (!IS_CHECKOUT)
    throw new UsageError('New labs are written in a checkout of the project, and this is an installed package.');
  const [, trackId, id] = /^([a-z-]+)\/([a-z][a-z0-9]*(?:-[a-z0-9]+)*)$/.exec(slug) ?? [];
  if (!id || id.length > 40)
    throw new UsageError('Name the lab as <track>/<id>, in lower-case words joined by hyphens, at most 40 characters.');
  const tracks = readTracks();
  const track = tracks.find((each) => each.id === trackId);
  if (!track)
    throw new UsageError(
      `There is no track called "${trackId}". There are: ${tracks.map((each) => each.id).join(', ')}.`,
    );
  if (
    id === 'index' ||
    sandboxIds().includes(id) ||
    tracks.some(({ lessons }) => lessons.some((lesson) => lesson.id === id))
  ) {
    throw new UsageError(`The id "${id}" is taken.`);
  }

  const words = id.split('-');
  const capital = (word: string): string => word.charAt(0).toUpperCase() + word.slice(1);
  const csharp = readFileSync(sandboxPath(MODEL, 'aspnet.cs'), 'utf8');
  const lesson = readFileSync(join(ROOT, 'docs/lesson-template.mdx'), 'utf8');
  const order = Math.max(0, ...track.lessons.map((each) => each.order)) + 1;
  cpSync(sandboxPath(MODEL), sandboxPath(id), { recursive: true });
  writeFileSync(
    sandboxPath(id, 'aspnet.cs'),
    csharp.replace(/^namespace .*;/m, `namespace Loadbearing.${words.map(capital).join('')};`),
  );
  writeFileSync(
    join(ROOT, 'lessons', `${slug}.mdx`),
    lesson.replace(/^title: .*/m, `title: "${capital(words.join(' '))}"`).replace(/order: \d+/, `order: ${order}`),
  );
  console.log(
    `Wrote sandboxes/${id}/, a copy of ${MODEL} with its traps, and lessons/${slug}.mdx.\nNext: npm run lab -- verify ${id}, and follow docs/writing-a-lab.md.`,
  );
}
