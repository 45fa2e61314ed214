import { once } from 'node:events';
import { createServer } from 'node:net';
import { test as base, expect } from '@playwright/test';
import puppeteer from 'puppeteer-core';
import { lessonUrl } from './bench.ts';
import { PLAIN_HOST } from './browser.ts';

/** Starts the Firefox that people use, which Playwright cannot drive. All but the test's host goes to a proxy that hangs up. */
export async function launchFirefox() {
  const proxy = createServer((socket) => socket.destroy()).unref();
  await once(proxy.listen(0, '127.0.0.1'), 'listening');
  return puppeteer.launch({
    browser: 'firefox',
    executablePath: process.env.FIREFOX_PATH,
    defaultViewport: { width: 1400, height: 900 },
    extraPrefsFirefox: {
      'network.dns.localDomains': PLAIN_HOST,
      'network.proxy.type': 1,
      'network.proxy.socks': '127.0.0.1',
      'network.proxy.socks_port': proxy.address().port,
      'network.proxy.socks5_remote_dns': true,
      'network.proxy.failover_direct': false,
      'network.proxy.no_proxies_on': PLAIN_HOST,
    },
  });
}

/** Opens a demo or an exercise in a Puppeteer page, and gives ways to drive it. */
export async function openBench(page, origin, id, part) {
  const mount = `lab-mount[data-part=${part}]`;
  await page.goto(origin + lessonUrl(id));
  await page.$eval(mount, (element) => {
    element.closest('details')?.setAttribute('open', '');
    element.scrollIntoView();
  });
  await page.waitForSelector(`${mount} .cm-content`);
  const button = (name, within) => page.locator(`${mount} ${within} button::-p-text(${name})`);
  return {
    text: (selector) => page.$eval(`${mount} ${selector}`, (element) => element.textContent),
    /** The data attributes of each element that matches. */
    data: (selector) => page.$$eval(`${mount} ${selector}`, (all) => all.map(({ dataset }) => ({ ...dataset }))),
    /** Presses a button, and waits for its job to end. */
    async press(name) {
      const bench = await page.$(`${mount} .bench`);
      // A short job could come and go between two looks, so its end is watched for from before it begins.
      await bench.evaluate((element) => {
        element.ended = new Promise((resolve) =>
          new MutationObserver(() => setTimeout(() => element.dataset.busy === 'false' && resolve(), 50)).observe(
            element,
            { attributeFilter: ['data-busy'] },
          ),
        );
      });
      await button(name, '.actions').click();
      await bench.evaluate((element) => element.ended);
    },
    async lowerTheLoad() {
      await page.focus(`${mount} .knobs input`);
      await page.keyboard.press('Home');
    },
    async paste({ files }) {
      for (const [name, text] of Object.entries(files)) {
        if (Object.keys(files).length > 1) await button(name, '.files').click();
        await page.focus(`${mount} .cm-content`);
        await page.keyboard.down('Control');
        await page.keyboard.press('a');
        await page.keyboard.up('Control');
        await page.evaluate((text) => {
          const event = new Event('paste', { bubbles: true, cancelable: true });
          document.activeElement.dispatchEvent(Object.assign(event, { clipboardData: { getData: () => text } }));
        }, text);
      }
    },
  };
}

/** Playwright's runner, with `open` for a bench in Firefox. It fails if the page throws. */
export const test = base.extend({
  firefox: [
    async ({ browserName: _ }, use) => {
      const firefox = await launchFirefox();
      await use(firefox);
      await firefox.close();
    },
    { scope: 'worker' },
  ],
  open: async ({ firefox, baseURL }, use) => {
    const context = await firefox.createBrowserContext();
    const page = await context.newPage();
    // Puppeteer's `pageerror` would also give what a lab's own threads throw, as some traps are meant to.
    await page.evaluateOnNewDocument(() => {
      for (const type of ['error', 'unhandledrejection'])
        addEventListener(type, ({ message, reason }) => sessionStorage.setItem('fault', message ?? reason));
    });
    await use((id, part) => openBench(page, baseURL, id, part));
    const fault = await page.evaluate(() => sessionStorage.getItem('fault'));
    await context.close();
    expect(fault).toBeNull();
  },
});
