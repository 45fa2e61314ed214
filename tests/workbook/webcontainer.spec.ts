import { readSandbox } from '../../src/build/sandboxes.ts';
import { Bench } from '../support/bench.ts';
import { serverThat } from '../support/broken-servers.ts';
import { expect, test } from '../support/test.ts';

const { servers } = await readSandbox('n-plus-one');

async function open(page, site, part = 'demo') {
  const bench = await Bench.open(page, 'n-plus-one', part, site?.origin);
  await bench.runOn('WebContainer');
  return bench;
}

async function carryOn(exercise) {
  await exercise.press('Carry on in this tab');
  await expect(exercise.status).toContainText('Solved');
  await expect(exercise.root.getByLabel('Runs on')).toHaveValue('tab');
}

test('a lab runs and is checked in WebContainer, which is remembered', async ({ page, site, standIn: _ }) => {
  const demo = await open(page, site);
  await demo.root.getByRole('slider', { name: 'Load' }).fill('0');
  await demo.press('Run');
  expect((await demo.figures()).bad).toMatchObject({ queriesPerRequest: 26, errors: 0 });
  await demo.type(serverThat("return c.text('Zoë 🧱 '.repeat(500) + typeof process.versions.node);"));
  await demo.tab('Send a request');
  await demo.press('Send');
  await expect(demo.panel).toContainText(`${'Zoë 🧱 '.repeat(500)}string`);

  const exercise = await new Bench(page, 'exercise').approach();
  expect(await exercise.check()).toMatchObject({ queries: 'failed' });
  await exercise.check(servers.solution);
  await expect(exercise.status).toContainText('Solved');
  await page.reload();
  await expect((await exercise.approach()).root.getByLabel('Runs on')).toHaveValue('webcontainer');
});

test('an endless loop in WebContainer is ended, and the next job runs', async ({ page, site, standIn: _ }) => {
  const exercise = await open(page, site, 'exercise');
  await exercise.check(serverThat('while (true) {}'));
  await expect(exercise.alert).toContainText('endless loop');
  await exercise.check(servers.solution);
  await expect(exercise.status).toContainText('Solved');
});

test('the site’s settings give the default runtime and the key; it boots once, and only for a job @stand-in', async ({
  page,
  site,
  standIn,
}) => {
  await page.route('**/settings.json', (route) =>
    route.fulfill({ json: { defaultRuntime: 'webcontainer', webcontainerApiKey: 'the-key' } }),
  );
  const exercise = await Bench.open(page, 'n-plus-one', 'exercise', site.origin);
  await page.waitForLoadState('networkidle');
  expect(standIn.boots).toEqual([]);
  await exercise.check('const x = ;');
  await exercise.runOn('This tab');
  await exercise.runOn('WebContainer');
  await exercise.check(servers.solution);
  await expect(exercise.status).toContainText('Solved');
  expect(standIn.boots).toMatchObject([{ client_id: 'the-key', coep: 'require-corp' }]);
});

test('a page that is not isolated says so @stand-in', async ({ page }) => {
  const exercise = await open(page, undefined, 'exercise');
  await exercise.check(servers.solution);
  await expect(exercise.alert).toContainText('cross-origin isolated page, and this site is served over plain HTTP');
  await carryOn(exercise);
});

test('a host that never answers is given up on @stand-in', async ({ page, site, standIn }) => {
  standIn.answers = false;
  const exercise = await open(page, site, 'exercise');
  await exercise.type(servers.solution);
  await exercise.button('Check').click();
  await expect(exercise.status).toHaveText('Booting WebContainer…');
  await expect(exercise.alert).toContainText('did not get past “Booting WebContainer” in 15 s');
  await carryOn(exercise);
});

for (const [signal, says] of [
  ['SIGKILL', 'Node ended inside WebContainer'],
  ['SIGSTOP', 'silent for 15 s'],
]) {
  test(`a container that gets ${signal} mid-run is reported @stand-in`, async ({ page, site, standIn }) => {
    const demo = await open(page, site);
    await demo.type(`${servers.good.files['good.ts']}// mine`);
    await demo.button('Run').click();
    await expect(demo.status).toContainText('Running Bad');
    standIn.processes[0].child.kill(signal);
    await expect(demo.alert).toContainText(says);
    await demo.press('Carry on in this tab');
    expect((await demo.figures()).bad.queriesPerRequest).toBe(1);
  });
}
