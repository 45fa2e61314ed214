// What the npm scripts do. Each first installs and builds whatever it needs that is missing or stale.
import { ensureChromium, ensureFirefox } from './browser.mjs';
import { build, install, runNode } from './setup.mjs';

const [task, ...args] = process.argv.slice(2);
const cli = () => runNode('src/cli/main.ts', ...args);
const playwright = (/** @type {string[]} */ ...more) =>
  runNode('node_modules/@playwright/test/cli.js', 'test', ...more, ...args);

/** @type {Record<string, (() => Promise<void>)[]>} */
const TASKS = {
  start: [install, build, cli],
  lab: [install, cli],
  workshop: [install, build, () => runNode('src/cli/main.ts', 'workshop', ...args)],
  build: [install, () => build({ always: true })],
  // npm runs this after an install and before packing, which is how a git URL gets a built site.
  prepare: [build, () => runNode('src/build/package.ts')],
  test: [
    install,
    build,
    ensureChromium,
    () => runNode('node_modules/vitest/vitest.mjs', 'run'),
    () => playwright('--project=main'),
  ],
  'test:unit': [install, build, () => runNode('node_modules/vitest/vitest.mjs', 'run', 'tests/unit')],
  'test:workbook': [install, build, ensureChromium, () => playwright('--project=workbook')],
  'test:pages': [install, build, ensureChromium, () => playwright('--project=pages')],
  'test:firefox': [install, build, ensureFirefox, () => playwright('--project=firefox')],
  'test:firefox-labs': [install, build, ensureFirefox, () => playwright('--project=firefox-labs')],
  'test:demos': [install, build, ensureChromium, () => playwright('--project=demos')],
  'test:runtimes': [install, build, ensureChromium, () => playwright('--project=runtimes')],
  'test:webcontainer': [install, build, ensureChromium, () => playwright('--project=stackblitz')],
  'test:package': [install, () => runNode('--test', 'tests/package/package.test.ts')],
  bench: [install, build, ensureChromium, () => runNode('bench/main.ts', ...args)],
};

for (const step of TASKS[task]) await step();
