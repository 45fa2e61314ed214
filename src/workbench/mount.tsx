import { render } from 'preact';
import { store as ownStore } from '../progress/browser-store.ts';
import styles from '../styles/workbench.css?inline';
import { benchFor } from './bench-for.tsx';
import { loadLabData } from './lab-data.ts';
import { type Part, packedFor } from './share/address.ts';
import { openGuest } from './share/guest.ts';
import { LinkNotice } from './share/LinkNotice.tsx';
import type { LinkError } from './share/link.ts';

// A plain import would put them in every lesson's head, ahead of its first paint.
document.head.append(Object.assign(document.createElement('style'), { textContent: styles }));

/** Puts a workbench in place of the element's placeholder. Nothing runs until the learner asks. */
export async function mountWorkbench(element: HTMLElement): Promise<void> {
  const part = element.dataset.part as Part;
  const packed = packedFor(part);
  const lab = await loadLabData(element.dataset.lab as string);
  const opened =
    packed === undefined ? undefined : await openGuest(lab, part, packed).catch((error: LinkError) => error);
  const guest = opened instanceof Error ? undefined : opened;
  const bench = await benchFor(lab, part, guest?.store ?? ownStore, guest);
  const hadFocus = element.contains(document.activeElement);
  element.replaceChildren();
  render(
    <>
      {opened && <LinkNotice opened={opened} />}
      {bench}
    </>,
    element,
  );
  if (hadFocus) element.querySelector<HTMLElement>('input, button')?.focus({ preventScroll: true });
}
