import { type InstanceServer, runInstance } from '../../../engine/instance/server.ts';
import type { SpawnThread } from '../../../engine/instance/task-threads.ts';
import type { WireRequest } from '../../../engine/platform.ts';
import { type HttpAnswer, type HttpMessage, type InstanceStart, portChannel } from '../messages.ts';
import { askForThread } from '../nursery.ts';
import { completeCrypto } from './crypto.ts';
import { completeRequest } from './request.ts';
import { ServerResponse } from './server-response.ts';

globalThis.Response = ServerResponse;
completeCrypto();
completeRequest();

function toRequest({ method, path, headers, body }: WireRequest, { signal }: AbortController): Request {
  const request = new Request(`http://localhost${path}`, { method, body, headers });
  const all = new Headers(headers);
  if (body !== undefined && !all.has('transfer-encoding')) all.set('content-length', String(new Blob([body]).size));
  // The constructor drops Cookie, Content-Length and Accept-Encoding. It gets the rest so that a copy of the request has them.
  return Object.defineProperties(request, { headers: { value: all }, signal: { value: signal } });
}

function spawnThread(nursery: MessagePort, source: string): ReturnType<SpawnThread> {
  const script = `{ const receive = (${source})((answer) => postMessage(answer)); onmessage = ({ data }) => receive(data); }`;
  const { line, stop } = askForThread(nursery, script);
  return { ...portChannel(line), stop };
}

function serve(port: MessagePort, server: InstanceServer): void {
  const open = new Map<number, AbortController>();
  port.onmessage = async ({ data }: MessageEvent<HttpMessage>) => {
    if (typeof data === 'number') return open.get(data)?.abort();
    const { id, path } = data;
    const hangUp = new AbortController();
    open.set(id, hangUp);
    try {
      const response = await server.handle(toRequest(data, hangUp), path, id);
      const { body, firstByteAt } = await ServerResponse.read(response, hangUp.signal);
      const headers = Object.fromEntries(
        [...response.headers.keys()].map((name) => [name, response.headers.get(name) as string]),
      );
      port.postMessage({ id, response: { status: response.status, headers, body, firstByteAt } } satisfies HttpAnswer, [
        body.buffer,
      ]);
    } catch (error) {
      if (!hangUp.signal.aborted) console.error(error);
      port.postMessage({ id } satisfies HttpAnswer);
    } finally {
      open.delete(id);
    }
  };
}

self.onmessage = ({ data }: MessageEvent<InstanceStart>) => {
  self.onmessage = null;
  const server = runInstance(
    portChannel(data.control),
    {
      services: portChannel(data.services),
      database: data.database && portChannel(data.database),
    },
    (source) => spawnThread(data.nursery, source),
  );
  const crash = (event: Event, error: unknown): void => {
    event.preventDefault();
    server.crash(error);
  };
  self.addEventListener('error', (event) => crash(event, event.error));
  self.addEventListener('unhandledrejection', (event) => crash(event, event.reason));
  serve(data.http, server);
};
