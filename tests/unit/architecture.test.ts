import { globSync, readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';

/** The folders of `src/`, from the bottom up. A folder may import from those on earlier lines, and from no other. */
const LAYERS = [
  ['kit', 'styles'],
  ['services'],
  ['engine'],
  ['runtimes'],
  ['progress'],
  ['workbench'],
  ['interview', 'workshop', 'offline'],
  ['server'],
  ['build'],
  ['verify', 'components'],
  ['cli', 'pages'],
];

const levelOf = (folder) => LAYERS.findIndex((layer) => layer.includes(folder));

/** Every import in these files, with a relative one as a path from the project's root. */
function importsIn(pattern) {
  return globSync(pattern).flatMap((path) => {
    const file = path.replaceAll('\\', '/');
    const text = readFileSync(file, 'utf8');
    const names = file.endsWith('.astro')
      ? [...text.matchAll(/(?:from |import ?\(?|<script src=)['"]([^'"]+)['"]/g)].map(([, name]) => name)
      : ts.preProcessFile(text).importedFiles.map(({ fileName }) => fileName);
    return names.map((name) => ({ file, to: name.startsWith('.') ? posix.join(posix.dirname(file), name) : name }));
  });
}

test('every folder of the source has its place', () => {
  const folders = readdirSync('src', { withFileTypes: true }).filter((entry) => entry.isDirectory());
  expect(folders.map(({ name }) => name).sort()).toEqual(LAYERS.flat().sort());
});

test('imports run one way', () => {
  const crossing = importsIn('src/*/**/*.{ts,tsx,astro}').filter(
    ({ file, to }) => to.startsWith('src/') && to.split('/')[1] !== file.split('/')[1],
  );
  expect(crossing.length).toBeGreaterThan(100);
  expect(crossing.filter(({ file, to }) => levelOf(to.split('/')[1]) >= levelOf(file.split('/')[1]))).toEqual([]);
});

test('the kit, the services and the engine need neither Node nor a page, and name no lab', () => {
  const imports = importsIn('src/{kit,services,engine}/**/*.ts');
  expect(imports.filter(({ to }) => /^(node:|@?preact|sandboxes\/)/.test(to))).toEqual([]);
});

test('a lab imports nothing of the source but the kit, and nothing of another lab', () => {
  const isAllowed = ({ file, to }) =>
    /^(hono|loadbearing\/(kit|lab)|node:\w+)(\/|$)/.test(to) || to.startsWith(`${file.split('/', 2).join('/')}/`);
  expect(importsIn('sandboxes/**/*.ts').filter((each) => !isAllowed(each))).toEqual([]);
});
