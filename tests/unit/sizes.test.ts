import { globSync, readFileSync, statSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';

// What a lesson's scripts may weigh is in tests/browser/site.spec.ts, since it takes a browser to see which are loaded.
test.each([
  ['a page, with its styles', 'dist/**/index.html', 45],
  ['a font', 'dist/_astro/*.woff2', 50],
  ['a lab’s files', 'dist/labs/*.json', 30],
])('%s is within its budget, gzipped', (_, pattern, kilobytes) => {
  const files = globSync(pattern);
  expect(files).not.toEqual([]);
  expect(files.filter((file) => gzipSync(readFileSync(file)).length > kilobytes * 1000)).toEqual([]);
});

test('the whole site, which is what an offline copy stores, is within 25 MB', () => {
  const bytes = globSync('dist/**/*.*').reduce((sum, file) => sum + statSync(file).size, 0);
  expect(bytes).toSatisfy((all) => all > 1e6 && all <= 25e6);
});
