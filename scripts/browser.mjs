import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { run, runNode } from './setup.mjs';

/**
 * @typedef {object} Browser
 * @property {string} variable The environment variable that holds its path.
 * @property {string[]} names What it is called on the PATH. The first is Debian's package.
 * @property {string[]} places Where else it is usually found.
 */

/**
 * Finds a browser, or installs Debian's, and puts its path in its variable. A path that is already there is kept.
 * @param {Browser} browser
 * @returns {Promise<boolean>} Whether there is one.
 */
async function locate({ variable, names, places }) {
  const chosen = process.env[variable];
  if (chosen && !existsSync(chosen)) {
    console.error(`${variable} is set to ${chosen}, where there is no such file.`);
    process.exit(1);
  }
  const onPath = (process.env.PATH ?? '').split(delimiter).flatMap((folder) => names.map((name) => join(folder, name)));
  const find = () => chosen || [...onPath, ...places].find((path) => existsSync(path));
  // The system's package brings the libraries that the browser needs, which a bare container lacks.
  if (!find() && process.getuid?.() === 0 && (await run('apt-get', ['update', '-qq'])) === 0) {
    console.log(`Installing ${names[0]}…`);
    await run('apt-get', ['install', '-y', '-qq', names[0]]);
  }
  process.env[variable] = find() ?? '';
  return process.env[variable] !== '';
}

/** Sets `CHROMIUM_PATH`. As a last resort it downloads Playwright's build. */
export async function ensureChromium() {
  const downloaded = (await import('@playwright/test')).chromium.executablePath();
  const isThere = await locate({
    variable: 'CHROMIUM_PATH',
    names: ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'],
    places: [
      '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
      'C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe',
      downloaded,
    ],
  });
  if (isThere) return;
  await runNode('node_modules/@playwright/test/cli.js', 'install', '--no-shell', 'chromium');
  process.env.CHROMIUM_PATH = downloaded;
}

/** Sets `FIREFOX_PATH`. */
export async function ensureFirefox() {
  const isThere = await locate({
    variable: 'FIREFOX_PATH',
    names: ['firefox-esr', 'firefox'],
    places: ['/Applications/Firefox.app/Contents/MacOS/firefox', 'C:\\Program Files\\Mozilla Firefox\\firefox.exe'],
  });
  if (isThere) return;
  console.error('Firefox was not found. Install it, or set FIREFOX_PATH to it.');
  process.exit(1);
}
