import { store } from '../../progress/browser-store.ts';
import { COMPARED_EVENT } from '../../workbench/events.ts';

class LabPrediction extends HTMLElement {
  readonly #lesson = this.dataset.lesson as string;

  connectedCallback(): void {
    for (const option of this.#options()) option.addEventListener('click', () => this.#choose(Number(option.value)));
    this.#part('.pending button').addEventListener('click', () => {
      this.#reveal();
      this.#part('[role=status]').focus();
    });
    document.addEventListener(COMPARED_EVENT, () => this.#reveal());
    store.watch('prediction', () => this.#show(), this.#lesson);
    this.#show();
  }

  #options(): NodeListOf<HTMLButtonElement> {
    return this.querySelectorAll('.option');
  }

  #part(selector: string): HTMLElement {
    return this.querySelector(selector) as HTMLElement;
  }

  #choose(guess: number): void {
    if (store.get('prediction', this.#lesson)?.right === undefined) store.set('prediction', this.#lesson, { guess });
  }

  #reveal(): void {
    const { guess, right } = store.get('prediction', this.#lesson) ?? {};
    if (guess !== undefined && right === undefined)
      store.set('prediction', this.#lesson, { guess, right: guess === Number(this.dataset.answer) });
  }

  #show(): void {
    const { guess, right } = store.get('prediction', this.#lesson) ?? {};
    const isRevealed = right !== undefined;
    for (const option of this.#options()) {
      option.ariaPressed = String(Number(option.value) === guess);
      option.ariaDisabled = String(isRevealed);
      option.toggleAttribute('data-right', isRevealed && option.value === this.dataset.answer);
    }
    this.#part('.reveal strong').textContent = right ? 'You called it.' : 'Not quite.';
    this.#part('.pending').hidden = guess === undefined || isRevealed;
    this.#part('.reveal').hidden = !isRevealed;
  }
}

customElements.define('lab-prediction', LabPrediction);
