/** Does each piece of work in a task of its own: the first at once, and the rest in order. One that is waiting is not added again. */
export class Turns {
  readonly #waiting = new Set<() => void>();
  #taken = false;

  add(work: () => void): void {
    this.#waiting.add(work);
    if (!this.#taken) this.#next();
  }

  cancel(work: () => void): void {
    this.#waiting.delete(work);
  }

  #next(): void {
    const [work] = this.#waiting;
    this.#taken = work !== undefined;
    if (!work) return;
    this.#waiting.delete(work);
    setTimeout(() => this.#next());
    work();
  }
}
