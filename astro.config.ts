import starlight from '@astrojs/starlight';
import { defineConfig } from 'astro/config';
import { readTracks } from './src/build/lessons.ts';
import { offline } from './src/build/offline.ts';
import { ADD_SLASH, HOME_LINK, portable } from './src/build/portable.ts';
import { releaseId } from './src/build/release.ts';
import { workerBundles } from './src/build/worker-bundles.ts';
import { ISOLATION_HEADERS } from './src/server/headers.ts';

const release = releaseId();

export default defineConfig({
  trailingSlash: 'always',
  // On a slow phone, a second round trip before the first paint costs far more than 22 kB on each page.
  build: { inlineStylesheets: 'always' },
  devToolbar: { enabled: false },
  server: { headers: ISOLATION_HEADERS },
  vite: { plugins: [workerBundles()], define: { 'import.meta.env.RELEASE': JSON.stringify(release) } },
  integrations: [
    starlight({
      title: 'Loadbearing',
      description: 'Learn to make APIs scale by watching them fail.',
      head: [HOME_LINK, ADD_SLASH, { tag: 'meta', attrs: { name: 'release', content: release } }],
      disable404Route: true,
      tableOfContents: false,
      routeMiddleware: './src/components/site/route-data.ts',
      markdown: { processedDirs: ['./lessons/'] },
      customCss: ['fonts', 'theme', 'page', 'controls', 'standing'].map((name) => `./src/styles/${name}.css`),
      components: {
        Head: './src/components/site/Head.astro',
        SiteTitle: './src/components/site/SiteTitle.astro',
        ThemeProvider: './src/components/site/ThemeProvider.astro',
        ThemeSelect: './src/components/site/ThemeSelect.astro',
        SocialIcons: './src/components/site/SiteLinks.astro',
        Footer: './src/components/site/Footer.astro',
        PageTitle: './src/components/site/PageTitle.astro',
      },
      expressiveCode: {
        themes: ['github-dark-default', 'github-light-default'],
        emitExternalStylesheet: false,
        useStarlightUiThemeColors: true,
        defaultProps: { wrap: true, hangingIndent: 2 },
        styleOverrides: { borderRadius: '0.5rem', codeFontSize: '0.8125rem', frames: { shadowColor: 'transparent' } },
      },
      sidebar: readTracks().map(({ title, overview, lessons }) => ({
        label: title,
        collapsed: true,
        items: [
          { label: 'Overview', slug: overview.slug },
          ...lessons.map(({ id, slug }) => ({ slug, attrs: { 'data-lesson': id } })),
        ],
      })),
    }),
    portable(),
    offline(),
  ],
});
