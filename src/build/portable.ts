import { globSync, readFileSync, writeFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { AstroIntegration, ViteUserConfig } from 'astro';

const ROOTED_URL = /(<(?:a|link|script|img)\b[^>]*? (?:href|src)="|url\((?=\/_astro))\/(?!\/)/g;

/** Each page has a link to the site's root, which is where its scripts learn what that is. */
export const HOME_LINK = { tag: 'link', attrs: { rel: 'home', href: '/' } } as const;

/** Some hosts serve `/a/b` as `/a/b/` with no redirect, which would put every relative URL one folder out. */
export const ADD_SLASH = {
  tag: 'script',
  content: String.raw`/(\/|\.html)$/.test(location.pathname)||history.replaceState(null,'',location.pathname+'/'+location.search+location.hash)`,
} as const;

// Starlight's search reads it too, so this cannot be left to `siteUrl`.
const baseFromPage: NonNullable<ViteUserConfig['plugins']>[number] = {
  name: 'loadbearing:base-from-page',
  enforce: 'pre',
  applyToEnvironment: ({ name }) => name === 'client',
  transform: {
    order: 'pre',
    filter: { code: 'import.meta.env.BASE_URL' },
    handler: (code) =>
      code.replaceAll('import.meta.env.BASE_URL', "new URL(document.querySelector('link[rel=home]').href).pathname"),
  },
};

function makeUrlsRelative(folder: string): void {
  const rewrite = (file: string, from: RegExp, to: string): void =>
    writeFileSync(join(folder, file), readFileSync(join(folder, file), 'utf8').replace(from, to));
  for (const page of globSync('**/index.html', { cwd: folder })) {
    const up = posix.relative(posix.dirname(page.replaceAll('\\', '/')), '.') || '.';
    rewrite(page, ROOTED_URL, `$1${up}/`);
  }
  // It is shown at any depth, and can do without the script that Astro adds to prefetch links.
  rewrite('404.html', /<script type="module" src="\/[^>]*><\/script>/, '');
}

/** Leaves no URL in the built site that begins at the root, so that one build works under any path. */
export function portable(): AstroIntegration {
  return {
    name: 'loadbearing:portable',
    hooks: {
      'astro:config:setup': ({ updateConfig }) =>
        void updateConfig({
          vite: {
            plugins: [baseFromPage],
            experimental: {
              renderBuiltUrl: (_: string, { ssr }: { ssr: boolean }) => (ssr ? undefined : { relative: true }),
            },
          },
        }),
      'astro:build:done': ({ dir }) => makeUrlsRelative(fileURLToPath(dir)),
    },
  };
}
