import fc from 'fast-check';
import { expect, test } from 'vitest';
import { excerpt, region } from '../../src/build/regions.ts';
import { firstDifference } from '../../src/kit/lab/difference.ts';
import { expectJson, expectQueries } from '../../src/kit/lab/index.ts';
import { sqlShape } from '../../src/kit/lab/sql-shape.ts';
import { brokenClaims } from '../../src/verify/claims.ts';

test.each([
  ["SELECT *\n  FROM t1 WHERE id = 17 AND name = 'O''Neil'", 'SELECT * FROM t1 WHERE id = ? AND name = ?'],
  ['SELECT 1 FROM t WHERE id IN (?, ?,?)', 'SELECT ? FROM t WHERE id IN (?, …)'],
  ['INSERT INTO t VALUES (1, 2), (3, 4), (5, 6)', 'INSERT INTO t VALUES (?, …), …'],
])('the shape of %j', (sql, shape) => expect(sqlShape(sql)).toBe(shape));

test.each([
  [{ a: 1, b: 2 }, { b: 2, a: 1 }, undefined],
  [{ a: [1, { b: 2 }] }, { a: [1, { b: 3 }] }, '`body.a[1].b` is `2`; it should be `3`'],
  [
    'a'.repeat(90),
    `${'a'.repeat(90)}b`,
    `\`body\` is \`"…${'a'.repeat(20)}"\`; it should be \`"…${'a'.repeat(20)}b"\``,
  ],
  [[1], [1, 2], '`body` has 1 item; it should have 2'],
  [{}, { a: null }, '`body.a` is missing; it should be `null`'],
  [{ secret: 1 }, {}, '`body.secret` should not be there'],
  [[], {}, '`body` is `[]`; it should be `{}`'],
])('the difference between %j and %j', (actual, expected, said) =>
  expect(firstDifference(actual, expected)).toBe(said),
);

test('a difference is found exactly when there is one', () => {
  const json = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 2 },
      fc.constantFrom(0, '0', null),
      fc.array(tie('value'), { maxLength: 2 }),
      fc.record({ a: tie('value') }),
    ),
  })).value;
  fc.assert(
    fc.property(
      json,
      json,
      (a, b) => (firstDifference(a, b) === undefined) === (JSON.stringify(a) === JSON.stringify(b)),
    ),
    { seed: 1, numRuns: 500 },
  );
});

test('a broken budget names the statement that repeats', () => {
  const calls = ['SELECT * FROM orders', 'SELECT name FROM c WHERE id = 1', 'SELECT name FROM c WHERE id = 2'].map(
    (label) => ({ service: 'db', op: 'query', label }),
  );
  expect(expectQueries(calls, 3)).toBe(3);
  expect(() => expectQueries(calls, 2)).toThrow(
    '3 queries for one request; the budget is 2. This one ran 2 times: `SELECT name FROM c WHERE id = ?`',
  );
});

test('a wrong reply is described', () => {
  const reply = { method: 'GET', path: '/a', status: 200 };
  expect(() => expectJson(reply, [])).toThrow('`GET /a` gave a wrong answer: the body is not JSON.');
  expect(() => expectJson({ ...reply, status: 0, failure: 'timeout', ms: 1500 }, [])).toThrow(
    'had no answer after 1,500 ms; it should answer 200.',
  );
});

test('a claim can fail', () => {
  const figures = { bad: { a: 10, b: null }, good: { a: 4 } };
  expect(
    brokenClaims(
      [
        { metric: 'a', ratio: 2 },
        { metric: 'a', bad: [10, 10], good: [0, 4] },
      ],
      figures,
    ),
  ).toEqual([]);
  expect(
    brokenClaims(
      [
        { metric: 'a', ratio: 3 },
        { metric: 'a', bad: [11, 12], good: [0, 3] },
        { metric: 'b', ratio: 1 },
      ],
      figures,
    ),
  ).toHaveLength(4);
});

test('code is cut from files by region or by text, and a missing piece is an error', () => {
  const source =
    '{\n  #region a\n  one\n    two\n  #endregion\n  #region b\n  x\n  #endregion\n    #region a\n    three\n    #endregion\n}';
  expect(region(source, 'a')).toBe('one\n  two\n\nthree');
  expect(excerpt(source, 'one', 'two')).toBe('one\n  two');
  expect(() => region(source, 'c')).toThrow('no "#region c"');
  expect(() => excerpt(source, 'two', 'one')).toThrow('no lines');
});

test('an excerpt closes the blocks that it opens, and marks what it leaves out of them', () => {
  const source = ['f(() => {', '  if (a) {', '    one();', '  }', '', '  for (;;) {', '  }', '});', 'later();'].join(
    '\n',
  );
  expect(excerpt(source, 'f(', 'one')).toBe('f(() => {\n  if (a) {\n    one();\n  }\n  // …\n});');
  expect(excerpt(source, 'one', 'one')).toBe('one();');
});
