import { cpSync, existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { findPackageJSON } from 'node:module';
import { dirname, join, relative } from 'node:path';
import { ROOT } from '../../build/root.ts';
import type { Sandbox } from '../../build/sandboxes.ts';
import { schemaOf } from '../../engine/metrics/describe.ts';
import { listOf } from '../../kit/lab/words.ts';
import { findLab } from '../find-lab.ts';
import { UsageError, userPath } from '../usage.ts';

const COMPILER_OPTIONS = {
  strict: true,
  noEmit: true,
  target: 'esnext',
  module: 'preserve',
  moduleResolution: 'bundler',
  allowImportingTsExtensions: true,
  skipLibCheck: true,
  types: [],
};

const json = (value: unknown): string => `${JSON.stringify(value, null, 2)}\n`;

function brief({ id, lab: { exercise }, servers }: Sandbox): string {
  const { database } = exercise.setup;
  const files = listOf(Object.keys(servers.start.files).map((file) => `\`${file}\``));
  const tables = database && schemaOf(database);
  return `${[
    `# ${id}`,
    exercise.task,
    exercise.rules.map((rule) => `- ${rule}`).join('\n'),
    `Edit ${files}, and check your work from this folder:\n\n\`\`\`sh\nloadbearing check ${id} --watch\n\`\`\``,
    ...(tables ? [`## Tables\n\n\`\`\`sql\n${tables}\n\`\`\``] : []),
    '## Hints',
    ...exercise.hints.map((hint, index) => `<details><summary>Hint ${index + 1}</summary>\n\n${hint}\n\n</details>`),
    ...exercise.checks.flatMap(({ title, hint }) =>
      hint ? `<details><summary>${title}</summary>\n\n${hint}\n\n</details>` : [],
    ),
  ].join('\n\n')}\n`;
}

/** Writes an exercise to a folder, with the types that an editor needs. Whatever is there already is kept. */
export async function init(id: string, given: string | undefined): Promise<void> {
  const sandbox = await findLab(id);
  const folder = userPath(given ?? sandbox.id);
  const files = {
    ...sandbox.servers.start.files,
    'README.md': brief(sandbox),
    'tsconfig.json': json({ compilerOptions: COMPILER_OPTIONS }),
  };
  const [hono, kit] = [join(folder, 'node_modules/hono'), join(folder, 'node_modules/loadbearing')];
  try {
    mkdirSync(folder, { recursive: true });
    for (const [name, text] of Object.entries(files)) {
      const exists = existsSync(join(folder, name));
      if (!exists) writeFileSync(join(folder, name), text, { flag: 'wx' });
      console.log(exists ? `Kept ${name}, which was there already.` : `Wrote ${name}.`);
    }
    // Copies, so that the types outlive an install that npx may clear away.
    if (!existsSync(hono))
      cpSync(dirname(findPackageJSON('hono', import.meta.url) as string), hono, { recursive: true });
    if (!existsSync(kit)) {
      cpSync(join(ROOT, 'src/kit'), kit, { recursive: true });
      writeFileSync(
        join(kit, 'package.json'),
        json({ name: 'loadbearing', type: 'module', exports: { './kit': './index.ts' } }),
      );
    }
  } catch (error) {
    throw new UsageError(`Cannot write to ${folder} (${(error as NodeJS.ErrnoException).code}).`);
  }
  console.log(
    `\nNext: loadbearing check ${sandbox.id} ${JSON.stringify(relative(userPath('.'), folder) || '.')} --watch`,
  );
}
