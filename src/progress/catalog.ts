import { siteUrl } from '../runtimes/site-url.ts';

/** A lesson, as the progress and interview pages know it. */
export interface Lesson {
  id: string;
  track: string;
  title: string;
  url: string;
  /** A `page` has no exercise. */
  kind: 'lab' | 'incident' | 'page';
}

/** Every track and its lessons, in reading order. */
export type Catalog = { id: string; title: string; lessons: Lesson[] }[];

/** The catalog as it was built, with its URLs put under the path that the site turns out to have. */
export function onThisSite(catalog: Catalog): Catalog {
  return catalog.map((track) => ({
    ...track,
    lessons: track.lessons.map((lesson) => ({ ...lesson, url: siteUrl(lesson.url) })),
  }));
}

/** All the lessons, in reading order. */
export function lessonsOf(catalog: Catalog): Lesson[] {
  return catalog.flatMap(({ lessons }) => lessons);
}

/** A lesson, unless this release has none with that id. */
export function lessonIn(catalog: Catalog, id: string): Lesson | undefined {
  return lessonsOf(catalog).find((lesson) => lesson.id === id);
}
