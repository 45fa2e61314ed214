import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { AstroIntegration } from 'astro';
import type { ManifestEntry } from '../offline/manifest.ts';
import { bundleWorker } from './bundle.ts';
import { ROOT } from './root.ts';

/** Files that static hosts read and do not serve, and the worker itself. */
const NOT_SAVED = ['_headers', 'staticwebapp.config.json', 'sw.js'];

function manifestOf(folder: string): ManifestEntry[] {
  return readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map(({ parentPath, name }) => relative(folder, join(parentPath, name)).replaceAll('\\', '/'))
    .filter((path) => !NOT_SAVED.includes(path))
    .sort()
    .map((path) => {
      const hash = createHash('sha256')
        .update(readFileSync(join(folder, path)))
        .digest();
      const entry = { url: `./${path.replace(/(^|\/)index\.html$/, '$1')}`, revision: hash.toString('hex', 0, 8) };
      return path === 'settings.json' ? entry : { ...entry, integrity: `sha256-${hash.toString('base64')}` };
    });
}

/** Writes the service worker of the built site in `folder`. It lists every file, so it changes whenever one does. */
export async function writeServiceWorker(folder: string): Promise<void> {
  const code = await bundleWorker(join(ROOT, 'src/offline/service-worker.ts'));
  writeFileSync(join(folder, 'sw.js'), `const MANIFEST=${JSON.stringify(manifestOf(folder))};\n${code}`);
}

/** Does that once the site is built. It must come after all else that writes files. */
export function offline(): AstroIntegration {
  return {
    name: 'loadbearing:offline',
    hooks: { 'astro:build:done': ({ dir }) => writeServiceWorker(fileURLToPath(dir)) },
  };
}
