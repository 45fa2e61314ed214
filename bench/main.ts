import { cpus } from 'node:os';
import { chromium } from '@playwright/test';
import { listen } from '../src/server/listen.ts';
import { siteApp } from '../src/server/site.ts';
import { LAUNCH, PLAIN_HOST } from '../tests/support/browser.ts';
import { agreement } from './agreement.ts';
import { checks } from './checks.ts';
import { generator } from './generator.ts';
import { length } from './length.ts';
import { page } from './page.ts';
import { soak } from './soak.ts';
import { tasks } from './tasks.ts';
import { verdicts } from './verdicts.ts';
import { vitals } from './vitals.ts';
import { workshop } from './workshop.ts';

const benchmarks = { page, vitals, tasks, soak, length, generator, agreement, checks, workshop, verdicts };
// `verdicts` takes about an hour and a half, so it runs only when it is named.
const chosen =
  process.argv.length > 2 ? process.argv.slice(2) : Object.keys(benchmarks).filter((name) => name !== 'verdicts');
const unknown = chosen.find((name) => !Object.hasOwn(benchmarks, name));
if (unknown) {
  console.error(`There is no benchmark called "${unknown}". There are: ${Object.keys(benchmarks).join(', ')}.`);
  process.exit(2);
}

const server = await listen(siteApp('dist'), '127.0.0.1', 0);
const browser = await chromium.launch(LAUNCH);
console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.versions.node}, Chromium ${browser.version()}\n`);
for (const name of chosen) await benchmarks[name](browser, `http://${PLAIN_HOST}:${server.address().port}`);
await browser.close();
server.close();
