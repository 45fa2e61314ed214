import { existsSync } from 'node:fs';
import type { Catalog, Lesson } from '../progress/catalog.ts';
import { readTracks } from './lessons.ts';
import { sandboxPath } from './sandboxes.ts';

// Only an incident's servers are folders.
function kindOf(id: string): Lesson['kind'] {
  if (!existsSync(sandboxPath(id))) return 'page';
  return existsSync(sandboxPath(id, 'start')) ? 'incident' : 'lab';
}

/** The lessons, with URLs that are relative to the site's root. */
export function readCatalog(): Catalog {
  return readTracks().map((track) => ({
    id: track.id,
    title: track.title,
    lessons: track.lessons.map(({ id, title, slug }) => ({
      id,
      track: track.id,
      title,
      url: `${slug}/`,
      kind: kindOf(id),
    })),
  }));
}
