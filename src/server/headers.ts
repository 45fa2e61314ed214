import { hash } from 'node:crypto';

/** Cross-origin isolation, which WebContainer needs. `public/` has the same two for static hosts. */
export const ISOLATION_HEADERS = {
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Embedder-Policy': 'require-corp',
};

/**
 * For what is under `_astro/`, which has a hash in its name. The policy binds only a worker's script, and the workers
 * that it starts: lab code is evaluated there, and can reach no other host. `public/` has these too.
 */
export const ASSET_HEADERS = {
  'Cache-Control': 'max-age=31536000, immutable',
  'Content-Security-Policy': "default-src 'self'; script-src 'self' 'unsafe-eval' data:; worker-src data:",
};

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
    // WebContainer is a frame, from hosts that StackBlitz does not list or from a stand-in on loopback.
    'frame-src https: http://127.0.0.1:* http://localhost:*',
    "frame-ancestors 'self'",
    "object-src 'none'",
    "base-uri 'none'",
    "form-action 'self'",
  ].join('; ');
}
