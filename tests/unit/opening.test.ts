import { expect, test } from 'vitest';
import { startOfDifference } from '../../src/workbench/editor/opening.ts';

const IMPORTS = "import { Hono } from 'hono';\n\ntype Row = { id: number };\n\n";

test.each([
  ['in its code, whatever each imports', `${IMPORTS}one();\ntwo();`, 'one();\nsix();', 'two();'],
  ['where the other ends', `${IMPORTS}one();\ntwo();`, 'one();\n', 'two();'],
  ['at its own end', `${IMPORTS}one();`, 'one();\ntwo();', ''],
  ['at the start of its code, if the two are the same', `${IMPORTS}one();`, 'one();', 'one();'],
])('a file’s first difference from another is %s', (_, text, other, rest) => {
  expect(text.slice(startOfDifference(text, other))).toBe(rest);
});
