import { hash } from 'node:crypto';

/** Cross-origin isolation, which WebContainer needs. `public/` has the same two for static hosts. */
export const ISOLATION_HEADERS = {
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Embedder-Policy': 'require-corp',
};

/** The `Cache-Control` of what is under `_astro/`, which has a hash in its name. `public/` has it too. */
export const KEEP_FOR_GOOD = 'max-age=31536000, immutable';

/** What is sent with the frame of a lab's threads. That has a policy of its own, to which a page's would be added. */
export const THREAD_FRAME = { file: 'threads.html', policy: "frame-ancestors 'self'" };

/** The content security policy of a page. Of inline scripts, only those in `html` may run. */
export function pagePolicy(html: string): string {
  const inline = [...html.matchAll(/<script\b[^>]*>([\s\S]*?)<\/script>/g)].flatMap(([, code]) =>
    code ? `'sha256-${hash('sha256', code, 'base64')}'` : [],
  );
  return [
    "default-src 'self'",
    // Search is WebAssembly.
    `script-src 'self' 'wasm-unsafe-eval' ${[...new Set(inline)].join(' ')}`,
    // The editor and highlighted code are styled inline.
    "style-src 'self' 'unsafe-inline'",
    "img-src 'self' data:",
    // WebContainer is a frame. Where StackBlitz may redirect it is untested, and its stand-in is on loopback.
    "frame-src 'self' https: http://127.0.0.1:* http://localhost:*",
    "frame-ancestors 'self'",
    "object-src 'none'",
    "base-uri 'none'",
    "form-action 'self'",
  ].join('; ');
}
