import { globSync } from 'node:fs';
import { expectAccessible } from '../support/axe.ts';
import { Bench } from '../support/bench.ts';
import { expect, test } from '../support/test.ts';

const paths = globSync(['**/index.html', '404.html'], { cwd: 'dist' }).map(
  (file) => `/${file.replace('index.html', '')}`,
);

for (const path of paths.sort()) {
  test(`${path} is accessible and fits a phone, with its labs run`, async ({ page }) => {
    await page.goto(path, { waitUntil: 'networkidle' });
    for (const part of ['demo', 'exercise']) {
      const bench = new Bench(page, part);
      if ((await bench.mount.count()) === 0) continue;
      await bench.approach();
      await bench.press(part === 'demo' ? 'Compare' : (await bench.button('Run').count()) ? 'Run' : 'Check');
      await expect(bench.status).toContainText(part === 'demo' ? 'Good finished' : 'Not yet');
    }
    await page.locator('.sl-markdown-content details:not(#app *)').evaluateAll((all) => {
      for (const fold of all) fold.open = true;
    });
    await expectAccessible(page);
  });
}
