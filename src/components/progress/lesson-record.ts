import { store } from '../../progress/browser-store.ts';
import { freshId } from '../../progress/records.ts';

const UNSAVED = 'This is not being saved, because this browser’s storage is blocked or full. Copy it before you leave.';

class LessonRecord extends HTMLElement {
  readonly #lesson = this.dataset.lesson as string;
  readonly #box = this.querySelector('input') as HTMLInputElement;

  connectedCallback(): void {
    this.#box.addEventListener('change', () => store.set('read', this.#lesson, { read: this.#box.checked }));
    this.addEventListener('input', ({ target }) => target instanceof HTMLTextAreaElement && this.#saveNote(target));
    for (const kind of ['read', 'note'] as const) store.watch(kind, () => this.#show());
    this.#show();
    this.#follow();
  }

  #saveNote(field: HTMLTextAreaElement): void {
    field.dataset.id ??= `${this.#lesson}/${freshId()}`;
    const saved = store.set('note', field.dataset.id, { text: field.value });
    (this.querySelector('[role=status]') as HTMLElement).textContent = saved ? '' : UNSAVED;
  }

  // A lesson has several notes when each was begun on another device.
  #show(): void {
    this.#box.checked = store.get('read', this.#lesson)?.read ?? false;
    for (const [id, { text }] of store.all('note', `${this.#lesson}/`)) {
      const fields = [...this.querySelectorAll('textarea')];
      let field = fields.find(({ dataset }) => (dataset.id ?? id) === id);
      if (!field && !text) continue;
      if (!field) {
        field = fields[0]?.cloneNode() as HTMLTextAreaElement;
        fields.at(-1)?.after(field);
      }
      field.dataset.id = id;
      if (field.value !== text) field.value = text;
    }
  }

  /** Notes each heading that the reader comes to, and that they have read the lesson on reaching its end. */
  #follow(): void {
    const { track = '', title = '' } = this.dataset;
    const place = { track, title, lesson: this.#lesson };
    if (store.get('place')?.lesson !== this.#lesson) store.set('place', '', place);
    const headings = [...document.querySelectorAll('.sl-markdown-content h2[id]')];
    let pause: number | undefined;
    addEventListener('scroll', () => {
      clearTimeout(pause);
      pause = window.setTimeout(() => {
        const reached = headings.findLast(
          (each) => each.checkVisibility() && each.getBoundingClientRect().top < innerHeight / 4,
        );
        store.set('place', '', { ...place, heading: reached?.id.match(/^[\w-]+$/)?.[0] });
        const isAtEnd = this.getBoundingClientRect().top < innerHeight;
        if (isAtEnd && !store.get('read', this.#lesson)) store.set('read', this.#lesson, { read: true });
      }, 300);
    });
  }
}

customElements.define('lesson-record', LessonRecord);
