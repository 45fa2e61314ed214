import { whyNotLoaded } from '../../runtimes/site-data.ts';
import { type Part, packedFor } from '../../workbench/share/address.ts';

/** A lab's place on a page. */
export class LabMount extends HTMLElement {
  #opening: Promise<void> | undefined;

  connectedCallback(): void {
    const observer = new IntersectionObserver(
      (entries) => entries.some((entry) => entry.isIntersecting) && this.open(),
      { rootMargin: '100px' },
    );
    observer.observe(this);
    this.querySelector('button')?.addEventListener('click', () => this.open());

    const shared = packedFor(this.dataset.part as Part);
    // A link that is pasted over this page's address changes only the fragment, and loads nothing by itself.
    addEventListener(
      'hashchange',
      () => (packedFor(this.dataset.part as Part) ?? shared) !== shared && location.reload(),
    );
    if (shared === undefined) return;
    this.closest('details')?.setAttribute('open', '');
    void this.open().then(() => this.scrollIntoView());
  }

  /** Resolves once the workbench is there, or has failed to load. */
  open(): Promise<void> {
    this.#opening ??= this.#load();
    return this.#opening;
  }

  async #load(): Promise<void> {
    const status = this.querySelector('[role=status]') as HTMLElement;
    status.textContent = 'Loading…';
    try {
      await (await import('../../workbench/mount.tsx')).mountWorkbench(this);
    } catch (error) {
      console.error(error);
      status.textContent = whyNotLoaded(error, 'The lab');
      this.#opening = undefined;
    }
  }
}

customElements.define('lab-mount', LabMount);
