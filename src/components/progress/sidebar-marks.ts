import { store } from '../../progress/browser-store.ts';
import { STANDING_NAMES, standingOf } from '../../progress/standing.ts';

function spanIn(parent: Element, className: string): HTMLElement {
  const found = parent.querySelector<HTMLElement>(`.${className}`);
  return found ?? parent.appendChild(Object.assign(document.createElement('span'), { className }));
}

function mark(): void {
  for (const group of document.querySelectorAll('.sidebar-content details')) {
    const links = [...group.querySelectorAll<HTMLElement>('a[data-lesson]')];
    let begun = 0;
    for (const link of links) {
      const standing = standingOf(store, link.dataset.lesson as string);
      const name = STANDING_NAMES[standing];
      const span = Object.assign(spanIn(link, 'standing'), { role: 'img', ariaLabel: name, title: name });
      span.dataset.standing = standing;
      span.hidden = standing === 'new';
      if (!span.hidden) begun++;
    }
    spanIn(group.querySelector('.group-label') as Element, 'tally').textContent = begun
      ? `${begun}/${links.length}`
      : '';
  }
}

mark();
store.watch('read', mark);
store.watch('exercise', mark);
