import { existsSync, globSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';

const UNDER = '/some/path/';

test('every link within the built site leads somewhere, when the site is not at the root', () => {
  const pages = globSync('**/index.html', { cwd: 'dist' });
  const broken = pages.flatMap((page) =>
    [
      ...readFileSync(`dist/${page}`, 'utf8').matchAll(/<(?:a|link|script|img)\b[^>]*? (?:href|src)="([^"]*)"/g),
    ].flatMap(([, link]) => {
      const { host, pathname, hash } = new URL(link, `http://site${UNDER}${page}`);
      if (host !== 'site') return [];
      const file = `dist/${pathname.slice(UNDER.length)}${pathname.endsWith('/') ? 'index.html' : ''}`;
      return pathname.startsWith(UNDER) &&
        existsSync(file) &&
        (!hash || readFileSync(file, 'utf8').includes(`id="${decodeURIComponent(hash.slice(1))}"`))
        ? []
        : `${page}: ${link}`;
    }),
  );
  expect(pages.length).toBeGreaterThan(10);
  expect(broken).toEqual([]);
});

test('no page, script or style of the built site names an asset from the root', () => {
  const files = globSync(['dist/_astro/*.{js,css}', 'dist/**/*.html']);
  expect(files.length).toBeGreaterThan(10);
  expect(files.filter((file) => /["'`(]\/_astro\//.test(readFileSync(file, 'utf8')))).toEqual([]);
});

test('every link in the docs leads to a file, and to a heading in it', () => {
  const headingsOf = (file) =>
    [...readFileSync(file, 'utf8').matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const links = globSync(['README.md', 'docs/*.md']).flatMap((doc) =>
    [...readFileSync(doc, 'utf8').matchAll(/\]\((?!https:)([^)#]*)#?([^)]*)\)/g)].map(([, path, heading]) => ({
      doc,
      file: path ? join(dirname(doc), path) : doc,
      heading,
    })),
  );
  expect(links.length).toBeGreaterThan(10);
  expect(
    links.filter(({ file, heading }) => !existsSync(file) || (heading && !headingsOf(file).includes(heading))),
  ).toEqual([]);
});
