import type { APIRoute } from 'astro';
import { readCatalog } from '../../build/catalog.ts';
import { readTracks } from '../../build/lessons.ts';
import { readTeaching } from '../../build/teaching.ts';
import { siteData } from '../../components/site-data.ts';

/** The lessons, with what an instructor needs of each. */
export const GET: APIRoute = async () => {
  const pages = readTracks().flatMap(({ lessons }) => lessons);
  const teaching = await Promise.all(pages.map(async (page) => [page.id, await readTeaching(page)]));
  return siteData({ catalog: readCatalog(), teaching: Object.fromEntries(teaching) });
};
