import { readSandbox } from '../../src/build/sandboxes.ts';
import { violationsOf } from '../support/axe.ts';
import { Bench } from '../support/bench.ts';
import { PLAIN_HOST } from '../support/browser.ts';
import { saved } from '../support/files.ts';
import { test as base, expect, watch } from '../support/test.ts';
import { host } from '../support/workshop.ts';

const { servers } = await readSandbox('n-plus-one');
const MARKUP = '<img src=x onerror=alert(1)>';
const plain = (url) => url.replace('127.0.0.1', PLAIN_HOST);
const press = (scope, name) => scope.getByRole('button', { name, exact: true }).click();
const barOf = (page) => page.getByRole('region', { name: 'Workshop' });
const rowOf = (board, name) =>
  board.getByRole('region', { name: 'Learners' }).getByRole('listitem').filter({ hasText: name });

/** A workshop's server that can be killed and started again, and a way to open a browser of one's own. */
const test = base.extend({
  room: async ({ browser }, use) => {
    const [faults, contexts] = [[], []];
    const room = {
      server: await host(),
      async restart() {
        room.server = await host({ database: room.server.database, port: new URL(room.server.origin).port });
      },
      async person() {
        contexts.push(await browser.newContext());
        watch(contexts.at(-1), faults);
        return contexts.at(-1).newPage();
      },
    };
    await use(room);
    await Promise.all([room.server.kill(), ...contexts.map((context) => context.close())]);
    expect(faults).toEqual([]);
  },
});

async function join(page, url, name, code) {
  await page.goto(plain(url));
  await expect(page.getByText('The instructor can see')).toBeVisible();
  if (code) await page.getByLabel('Room code').fill(code);
  await page.getByLabel('Your name').fill(name);
  await press(page, 'Join');
}

test('an instructor and three learners hold a whole workshop, over plain HTTP', async ({
  page: board,
  context,
  room,
}) => {
  test.slow();
  await board.goto(plain(room.server.hostLink));
  await board.getByLabel('The room’s name').fill('Spring course');
  expect(await board.evaluate(() => [isSecureContext, location.hash])).toEqual([false, '']);
  await board.getByRole('radio', { name: /Pick lessons/ }).check();
  await board.getByRole('checkbox', { name: 'The flash sale' }).check();
  const roster = Buffer.from('Class list;\r\nNAME;Team\r\nZo\xeb M\xfcller;a\r\n\r\nNever Came;b\r\n', 'latin1');
  await board.getByLabel('Import a roster').setInputFiles({ name: 'a.csv', mimeType: 'text/csv', buffer: roster });
  await expect(board.getByText('2 names, among them: Zoë Müller')).toBeVisible();
  expect(await violationsOf(board)).toEqual([]);
  await press(board, 'Create the room');
  const [projector] = await Promise.all([
    context.waitForEvent('page'),
    board.getByRole('link', { name: 'Open the projector' }).click(),
  ]);
  const [address, code] = [
    await projector.locator('.address').innerText(),
    await projector.locator('.code').innerText(),
  ];

  const [zoe, sam, roamer] = [await room.person(), await room.person(), await room.person()];
  await join(zoe, `${address}/`, 'Zoe Muller', 'BBB-BBB');
  await expect(zoe.getByText('There is no room with that code')).toBeVisible();
  expect(await violationsOf(zoe)).toEqual([]);
  await join(zoe, `${address}/`, 'Zoe Muller', code.toLowerCase());
  await expect(barOf(zoe)).toContainText('Zoe Muller in Spring course');
  await join(sam, address, MARKUP, code);
  await expect(barOf(sam)).toContainText(MARKUP);
  await join(roamer, `${address}/`, MARKUP, code);
  await expect(projector.getByText('3 learners have joined')).toBeVisible();
  expect(await violationsOf(projector)).toEqual([]);
  await expect(board.getByText('not joined (1): Never Came')).toBeVisible();
  await expect(rowOf(board, MARKUP)).toHaveCount(2);
  await press(barOf(roamer), 'Share and more');
  await barOf(roamer).getByLabel('Follow the instructor').uncheck();
  await press(barOf(roamer), 'Share and more');

  await press(board, 'Hold back');
  await board.getByLabel('Not begun. First').selectOption('N+1 queries');
  await press(board, 'Move the room');
  await press(board, 'Start the timer');
  for (const follower of [zoe, sam]) await expect(follower).toHaveURL(/n-plus-one/);
  await expect(barOf(roamer)).toContainText('now on N+1 queries');
  await expect(barOf(zoe).getByRole('timer')).toHaveText(/^(10:00|9:\d\d)$/);
  expect(await violationsOf(zoe)).toEqual([]);
  await zoe
    .locator('lab-prediction')
    .getByRole('button', { name: /many times as long/ })
    .click();
  await barOf(sam)
    .getByRole('button', { name: /About the same/ })
    .click();
  await barOf(roamer)
    .getByRole('button', { name: /many times as long/ })
    .click();
  await expect(projector.locator('.poll li > b:last-child')).toHaveText(['1', '0', '2', '0']);
  await expect(projector.getByText('The answer')).toBeHidden();
  const shown = new Bench(projector, 'demo', projector.locator('#app'));
  await shown.press('Compare');
  await expect(projector.locator('[data-right=true]')).toContainText('many times as long');
  expect(await violationsOf(projector)).toEqual([]);

  const [hers, his] = [await new Bench(zoe, 'exercise').approach(), await new Bench(sam, 'exercise').approach()];
  await expect(his.root.getByText('Solution held back')).toBeVisible();
  await hers.check(servers.solution);
  await his.type(`// ${MARKUP} my try\n${servers.start.files['start.ts']}`);
  for (let tries = 0; tries < 3; tries++) await his.check();
  await press(barOf(sam), 'Raise my hand');
  await expect(board.locator('.hands li')).toHaveCount(1);
  await press(barOf(zoe), 'Raise my hand');
  await expect(board.locator('.hands bdi')).toHaveText([`${MARKUP} #2`, 'Zoe Muller']);
  await expect(board.locator('[data-total] b')).toHaveText(['3', '1', '0', '1']);
  await expect(rowOf(board, '#2')).toContainText(/N\+1 queries\s*stuck.*queries.*3 tries/);
  await expect(board.getByRole('region', { name: 'Failing checks' }).getByRole('listitem')).toHaveText([
    /queries.* 1$/,
  ]);
  await press(board.locator('.hands li').first(), 'Mark as helped');
  await expect(barOf(sam).getByRole('button', { name: 'Raise my hand' })).toBeVisible();

  await expect(board.getByRole('button', { name: /^Attempt at/ })).toHaveCount(0);
  await press(barOf(sam), 'Share and more');
  await press(barOf(sam), 'Share my attempt');
  await press(board, 'Attempt at N+1 queries');
  await expect(board.locator('pre')).toContainText(`// ${MARKUP} my try`);
  expect(await violationsOf(board)).toEqual([]);
  await press(board, 'Show on the projector');
  await expect(projector.getByRole('heading', { name: 'An attempt at N+1 queries' })).toBeVisible();
  await expect(shown.editor).toContainText('my try');
  expect(await violationsOf(projector)).toEqual([]);
  await expect(projector.locator('body')).not.toContainText(/Zoe|#2/);
  await press(barOf(sam), 'Take it back');
  await expect(projector.getByText('no longer shared')).toBeVisible();
  await press(board, 'Release this one');
  await expect(his.button('Show the solution')).toBeVisible();
  await roamer.goto(plain(`${room.server.origin}/incidents/flash-sale/`));
  await expect(roamer.getByText('holding back the post-mortem')).toBeVisible();

  await press(board, 'Close joining');
  await press(rowOf(board, '#3'), 'Remove');
  await press(board, 'Remove, and delete their results');
  await expect(barOf(roamer)).toContainText('You are no longer in');
  await press(barOf(roamer), 'Close');
  await join(roamer, `${address}/`, 'Back again', code);
  await expect(roamer.getByText('closed this room')).toBeVisible();
  expect(String(await saved(board.getByRole('button', { name: 'Results as CSV' })))).toMatch(
    /"Zoe Muller",1,"yes".*"passed",1,,"C".*\r\n.*"tried",3,"queries","A"/,
  );

  await board.getByText('Name, agenda, roster and deleting').click();
  await press(board, 'Delete this room');
  await press(board, 'Delete it, with all its learners’ results');
  await expect(barOf(zoe)).toContainText('You are no longer in');
  await expect(board.getByRole('link', { name: 'Open the board' })).toHaveCount(1);
});

test('a learner works on while the server is down, and all of it arrives once', async ({ page: board, room }) => {
  await board.goto(plain(room.server.hostLink));
  await board.getByRole('link', { name: 'Open the board' }).click();
  await board.getByLabel('How they are doing on').selectOption('N+1 queries');
  const page = await room.person();
  await join(page, room.server.joinLink, 'Ada');
  await page.waitForFunction(() => localStorage['loadbearing:seat']?.includes('warmed'));
  await room.server.kill();

  // Neither this lesson nor any lab has been opened yet.
  await page.locator('#app').getByRole('link', { name: 'N+1 queries' }).click();
  const exercise = await new Bench(page, 'exercise').approach();
  await exercise.check();
  await exercise.check();
  await press(barOf(page), 'Raise my hand');
  await expect(barOf(page)).toContainText('Not connected. Keep working: 4 updates will be sent later');
  await expect(board.getByRole('alert')).toContainText('Not connected');
  const unsent = await page.evaluate(() => Object.entries(localStorage).filter(([key]) => key.includes(':outbox:')));

  await room.restart();
  await expect(rowOf(board, 'Ada')).toContainText(/N\+1 queries\s*working.*2 tries/);
  await expect(board.locator('.hands bdi')).toHaveText(['Ada']);
  // As if the acknowledgement had been lost.
  await page.evaluate((entries) => Object.assign(localStorage, Object.fromEntries(entries)), unsent);
  await page.reload();
  await press(barOf(page), 'Lower my hand');
  await expect(board.locator('.hands li')).toHaveCount(0);
  await expect(rowOf(board, 'Ada')).toHaveText([/2 tries/]);

  const tabs = await Promise.all(Array.from({ length: 7 }, () => page.context().newPage()));
  for (const tab of tabs) {
    await tab.goto(plain(`${room.server.origin}/database/`));
    await expect(tab.locator('[data-line=open]')).toBeVisible();
  }
  await press(barOf(tabs.at(-1)), 'Raise my hand');
  await expect(board.locator('.hands bdi')).toHaveText(['Ada']);
});

test('with no server, the page explains how to host, and an agenda prints as a handout', async ({ page, context }) => {
  await page.goto('/workshop/');
  await expect(page.getByText('npm run workshop')).toBeVisible();
  await page.getByRole('radio', { name: /Half a day/ }).check();
  const [agenda] = await Promise.all([
    context.waitForEvent('page'),
    page.getByRole('link', { name: /timings, notes and handout/ }).click(),
  ]);
  await agenda.getByLabel('Starts at').fill('13:30');
  await expect(agenda.locator('.agenda > li').last()).toContainText(/^16:50.*Closing/);
  await expect(agenda.getByText('The poll’s answer')).toHaveCount(6);
  expect(await violationsOf(agenda)).toEqual([]);
  await agenda.getByLabel('Speaker notes and answers').uncheck();
  await agenda.emulateMedia({ media: 'print' });
  await expect(agenda.getByText('The poll’s answer')).toHaveCount(0);
  await expect(agenda.getByText('To discuss').first()).toBeVisible();
  await expect(agenda.locator('nav, button').filter({ visible: true })).toHaveCount(0);
});
