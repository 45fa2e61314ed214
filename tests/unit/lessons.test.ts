import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { readTracks } from '../../src/build/lessons.ts';
import { patched } from '../../src/build/patches.ts';
import { readSandbox, sandboxIds } from '../../src/build/sandboxes.ts';
import { importable } from '../../src/engine/instance/importable.ts';
import { cacheClient } from '../../src/services/client/cache.ts';
import { layoutFaults } from '../../src/verify/layout.ts';

const lessons = readTracks().flatMap((track) => track.lessons);
const textOf = (id) => readFileSync(`lessons/${lessons.find((lesson) => lesson.id === id).slug}.mdx`, 'utf8');

test.each(sandboxIds())('%s has a complete folder, and a lesson with all its parts and no pasted code', async (id) => {
  const sandbox = await readSandbox(id);
  expect(layoutFaults(sandbox)).toEqual([]);
  expect(textOf(id)).toMatch(
    sandbox.lab.incident
      ? /<Symptom>.*<Predict \/>.*<Exercise \/>.*<PostMortem>.*<Demo \/>.*<AspNet \/>.*<Interview \/>.*<Sources \/>.*<\/PostMortem>/s
      : /<Symptom>.*<Predict \/>.*<Demo \/>.*## Why.*<Exercise \/>.*## The price.*<AspNet \/>.*<Interview \/>.*<Sources \/>/s,
  );
  expect(textOf(id)).not.toMatch(/^```(ts|js|cs|csharp|typescript)/m);
});

test('a trap that names no check, and a missing alternative, are noticed', async () => {
  const sandbox = await readSandbox('n-plus-one');
  const traps = sandbox.traps.map((trap, index) => (index === 0 ? { ...trap, caughtBy: 'nothing' } : trap));
  expect(layoutFaults({ ...sandbox, traps, alternatives: [] })).toEqual([
    expect.stringContaining('second right answer'),
    expect.stringContaining('Caught by'),
  ]);
});

test('the kit’s page names every import and every cache command', () => {
  const names = [...Object.keys(importable()).map((name) => name.replace('hono/', '')), ...Object.keys(cacheClient())];
  expect(names.filter((name) => !textOf('the-kit').includes(`\`${name}`))).toEqual([]);
});

test('a patch that no longer fits the solution, or changes nothing, is refused', () => {
  const code = { entry: 'app.ts', files: { 'app.ts': 'a\n', 'b.ts': 'b\n' } };
  const patch = (file, line) => `// Caught by: x\n--- solution/${file}\n+++ copy/${file}\n@@ -1 +1 @@\n-${line}\n+c\n`;
  expect(patched(code, patch('b.ts', 'b'), 'p').files).toEqual({ 'app.ts': 'a\n', 'b.ts': 'c\n' });
  expect(() => patched(code, patch('b.ts', 'z'), 'p')).toThrow('does not fit');
  expect(() => patched(code, patch('c.ts', 'b'), 'p')).toThrow('does not fit');
  expect(() => patched(code, '// Caught by: x\n', 'p')).toThrow('changes nothing');
});

// The highlighter takes such a lambda for a call, and colours its whole body wrongly.
test('no async lambda in the C# spreads its parameters over several lines', () => {
  const spread = (id) => /async \((?!.*\) =>)/.test(readFileSync(`sandboxes/${id}/aspnet.cs`, 'utf8'));
  expect(sandboxIds().filter(spread)).toEqual([]);
});
