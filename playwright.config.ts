import { defineConfig } from '@playwright/test';
import { LAUNCH, PLAIN_HOST } from './tests/support/browser.ts';

const port = Number(process.env.TEST_PORT ?? 4399);

export default defineConfig({
  timeout: 120_000,
  expect: { timeout: 30_000 },
  fullyParallel: true,
  forbidOnly: true,
  workers: 2,
  reporter: 'list',
  use: { baseURL: `http://${PLAIN_HOST}:${port}`, viewport: { width: 1400, height: 900 }, launchOptions: LAUNCH },
  projects: [
    { name: 'main', testDir: 'tests/browser' },
    { name: 'workbook', testDir: 'tests/workbook' },
    { name: 'pages', testDir: 'tests/pages' },
    { name: 'firefox', testMatch: 'tests/firefox/basics.spec.ts' },
    { name: 'firefox-labs', testMatch: 'tests/firefox/labs.spec.ts', timeout: 1_200_000 },
    { name: 'demos', testDir: 'tests/demos' },
    { name: 'runtimes', testDir: 'tests/runtimes', timeout: 1_200_000 },
    // The one project that leaves loopback: the same tests, against StackBlitz itself.
    {
      name: 'stackblitz',
      testMatch: ['tests/workbook/webcontainer.spec.ts', 'tests/runtimes/*.spec.ts'],
      grepInvert: /@stand-in/,
      timeout: 600_000,
      use: { launchOptions: { executablePath: LAUNCH.executablePath } },
    },
  ],
  webServer: { command: `"${process.execPath}" src/cli/main.ts --port ${port}`, port },
});
