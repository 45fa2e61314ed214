import { type Catalog, type Lesson, lessonsOf, onThisSite } from '../progress/catalog.ts';
import { loadSiteData } from '../runtimes/site-data.ts';
import { DID_NOT_RUN } from './protocol.ts';

/** What an instructor needs of a lesson. In its texts, `backticks` mark code. */
export interface Teaching {
  description: string;
  prediction?:
    | { question: string; options: string[]; answer: number; because: string; toSee?: string | undefined }
    | undefined;
  /** The lab whose run answers the prediction. */
  lab?: string | undefined;
  /** The files of its exercise, and the titles of the checks by id. */
  files: string[];
  checks: Record<string, string>;
  notes: { label: string; text: string }[];
  /** Wrong fixes to expect, each with the title of the check that catches it. */
  traps: { check: string; why: string }[];
  prompts: { question: string; answer: string }[];
}

/** Every lesson, by id and in reading order. */
export type Material = Map<string, Lesson & Teaching>;

/** What the workshop's pages are given. */
export interface WithMaterial {
  catalog: Catalog;
  material: Material;
}

/** Fetches it. */
export async function loadMaterial(): Promise<WithMaterial> {
  const { catalog: built, teaching } = await loadSiteData<{ catalog: Catalog; teaching: Record<string, Teaching> }>(
    'workshop/material.json',
  );
  const catalog = onThisSite(built);
  return {
    catalog,
    material: new Map(lessonsOf(catalog).map((each) => [each.id, { ...each, ...(teaching[each.id] as Teaching) }])),
  };
}

/** A lesson's title. */
export function titleOf(material: Material, lesson: string): string {
  return material.get(lesson)?.title ?? lesson;
}

/** A check's title. The id came from a learner's browser, and may be of no check at all. */
export function checkTitle(material: Material, lesson: string, check: string): string {
  const checks = material.get(lesson)?.checks ?? {};
  if (check === DID_NOT_RUN) return 'The code did not run';
  return Object.hasOwn(checks, check) ? (checks[check] as string) : 'An unknown check';
}
