import { test as base, expect } from '@playwright/test';
import { buildRunner } from '../../src/build/bundle.ts';
import { createNodeRuntime } from '../../src/runtimes/node/index.ts';
import { listen } from '../../src/server/listen.ts';
import { siteApp } from '../../src/server/site.ts';
import { PLAIN_HOST } from './browser.ts';
import { startStandIn } from './stand-in/host.ts';

const usesStackBlitz = (info) => info.project.name === 'stackblitz';

/** Adds to `faults` whatever a page throws, whatever its policy refuses, and any request to another host. */
export function watch(context, faults) {
  context.on('weberror', (error) => faults.push(error.error().stack));
  context.on('console', (line) => /Content.Security.Policy/.test(line.text()) && faults.push(line.text()));
  context.on('request', (request) => {
    const { protocol, hostname } = new URL(request.url());
    if (protocol.startsWith('http') && ![PLAIN_HOST, '127.0.0.1'].includes(hostname))
      faults.push(`asked for ${request.url()}`);
  });
}

/** Playwright's `test`, which also fails if the page throws or asks for anything from another host. */
export const test = base.extend({
  context: async ({ context }, use, info) => {
    const faults = [];
    watch(context, faults);
    await use(context);
    if (!usesStackBlitz(info)) expect(faults).toEqual([]);
  },

  /** The site on 127.0.0.1, with a Local Node of its own, since a server does one job at a time. */
  site: async ({ context: _ }, use) => {
    const runtime = createNodeRuntime(await buildRunner());
    const jobs = [];
    const counted = { execute: (job, ...rest) => jobs.push(job) && runtime.execute(job, ...rest) };
    const server = await listen(siteApp('dist', { local: { runtime: counted, redis: false } }), '127.0.0.1', 0);
    await use({ origin: `http://127.0.0.1:${server.address().port}`, jobs });
    runtime.dispose();
    server.close().closeAllConnections();
  },

  /** Points the real WebContainer client at a stand-in for its host. */
  standIn: async ({ context }, use, info) => {
    if (usesStackBlitz(info)) return use(undefined);
    const standIn = await startStandIn();
    await context.addInitScript(
      (url) => Object.assign(globalThis, { WEBCONTAINER_API_IFRAME_URL: url }),
      standIn.origin,
    );
    await use(standIn);
    standIn.close();
  },
});

export { expect };
