import { expect } from '@playwright/test';
import { readTracks } from '../../src/build/lessons.ts';

export function lessonUrl(id) {
  return `/${
    readTracks()
      .flatMap(({ lessons }) => lessons)
      .find((lesson) => lesson.id === id).slug
  }/`;
}

/** The figures in the tiles' data attributes, by variant and then by name. */
export function figuresOf(tiles) {
  const of = (key) => Object.fromEntries(tiles.map((tile) => [tile.metric, tile[key] ? Number(tile[key]) : null]));
  return { bad: of('bad'), good: of('good'), shown: of('value') };
}

/** A demo or an exercise, driven as a learner drives it. */
export class Bench {
  constructor(page, part, mount = page.locator(`lab-mount[data-part=${part}]`)) {
    this.page = page;
    this.mount = mount;
    this.root = this.mount.locator('.bench');
    this.editor = this.root.getByRole('textbox', { name: /^Code of/ });
    this.status = this.root.locator('.status');
    this.alert = this.root.getByRole('alert');
    this.panel = this.root.getByRole('tabpanel');
  }

  static async open(page, id, part, origin = '') {
    await page.goto(origin + lessonUrl(id));
    return new Bench(page, part).approach();
  }

  async approach() {
    const fold = this.page.locator('.post-mortem:not([open])', { has: this.mount });
    if (await fold.count()) await fold.locator('> summary').click();
    await this.mount.scrollIntoViewIfNeeded();
    await this.root.waitFor();
    return this;
  }

  button(name) {
    return this.root.getByRole('button', { name, exact: true });
  }

  choose(variant) {
    return this.root.getByRole('radio', { name: variant }).check();
  }

  runOn(label) {
    return this.root.getByLabel('Runs on').selectOption({ label });
  }

  tab(name) {
    return this.root.getByRole('tab', { name: new RegExp(`^${name}( \\d+)?$`) }).click();
  }

  /** Replaces the open file's text, or that of each of a server's files that differs from the last server typed. */
  async type(code) {
    if (typeof code !== 'string') {
      const files = Object.entries(code.files);
      for (const [name, text] of files) {
        if (files.length > 1 && this.typed?.[name] === text) continue;
        if (files.length > 1) await this.file(name).click();
        await this.type(text);
      }
      this.typed = code.files;
      return;
    }
    await this.editor.focus();
    await this.page.keyboard.press('ControlOrMeta+a');
    await this.page.keyboard.insertText(code);
  }

  file(name) {
    return this.root.getByRole('group', { name: 'Files' }).getByRole('button', { name: new RegExp(`^${name}`) });
  }

  idle() {
    return expect(this.root).toHaveAttribute('data-busy', 'false', { timeout: 60_000 });
  }

  /** Presses a button and waits for its job to end. */
  async press(name) {
    await this.button(name).click();
    await this.idle();
  }

  async figures() {
    return figuresOf(
      await this.root.locator('[data-metric]').evaluateAll((all) => all.map((tile) => ({ ...tile.dataset }))),
    );
  }

  /** What the checks said. */
  account() {
    return this.root.locator('.verdicts').innerText();
  }

  /** Checks this code, and resolves to each check's status by id. */
  async check(code) {
    if (code !== undefined) await this.type(code);
    await this.press('Check');
    return Object.fromEntries(
      await this.root
        .locator('[data-check]')
        .evaluateAll((all) => all.map(({ dataset }) => [dataset.check, dataset.status])),
    );
  }
}
