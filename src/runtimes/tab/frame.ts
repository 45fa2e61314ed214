import { siteDataUrl } from '../site-data.ts';

/** Loads the hidden frame in which a lab's threads are made, for the sake of its content security policy. */
export function openThreadFrame(): Promise<HTMLIFrameElement> {
  const frame = Object.assign(document.createElement('iframe'), { src: siteDataUrl('threads.html') });
  frame.style.display = 'none';
  document.body.append(frame);
  return new Promise((resolve) => frame.addEventListener('load', () => resolve(frame)));
}
