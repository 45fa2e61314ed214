import { withBodyOf } from '../../../engine/instance/request-body.ts';

/** Gives requests the `body` stream that a server reads an upload from. Firefox's have none. */
export function completeRequest(): void {
  if (Object.hasOwn(Request.prototype, 'body')) return;
  globalThis.Request = class extends Request {
    constructor(input: RequestInfo | URL, init?: RequestInit) {
      super(input, init);
      const body = init?.body ?? (input instanceof Request ? input.body : null);
      // A form is left to the browser, which has already put its boundary in a header.
      if (body !== null && !(body instanceof FormData)) withBodyOf(new Response(body, { headers: this.headers }), this);
    }

    override get body(): null {
      return null;
    }
  };
}
