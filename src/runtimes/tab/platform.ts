import type { InstanceThread, Platform, Thread, WireResponse } from '../../engine/platform.ts';
import { type Assets, type HostStart, type HttpAnswer, type HttpMessage, portChannel } from './messages.ts';
import { askForThread, type Child } from './nursery.ts';

interface WorkerThread extends Thread {
  line: MessagePort;
}

/** Sends a new thread its first message, which holds the ports that it is to use and its end of `control`. */
function begin({ line, onDeath, stop }: Child, ports: Record<string, MessagePort>, more: object = {}): WorkerThread {
  const { port1, port2 } = new MessageChannel();
  line.postMessage({ control: port2, ...ports, ...more }, [port2, ...Object.values(ports)]);
  return {
    line,
    control: portChannel(port1),
    onDeath,
    stop() {
      port1.close();
      stop();
    },
  };
}

function httpOver(port: MessagePort): InstanceThread['send'] {
  const waiting = new Map<number, (response?: WireResponse) => void>();
  port.onmessage = ({ data }: MessageEvent<HttpAnswer>) => {
    waiting.get(data.id)?.(data.response);
    waiting.delete(data.id);
  };
  return (request, done) => {
    waiting.set(request.id, done);
    port.postMessage(request satisfies HttpMessage);
    return () => {
      waiting.delete(request.id);
      port.postMessage(request.id satisfies HttpMessage);
    };
  };
}

/** Threads as Web Workers, joined by message ports. */
export function tabPlatform(assets: Assets, nursery: MessagePort): Platform<WorkerThread> {
  const downloads = new Map<string, Promise<Blob>>();

  function download(name: keyof Assets): Promise<Blob> {
    const blob =
      downloads.get(name) ??
      fetch(assets[name])
        .then((response) => (response.ok ? response.blob() : Promise.reject()))
        .catch(() => {
          downloads.delete(name);
          throw new Error(
            'Part of the lab engine could not be downloaded. Check your connection and try again, or reload the page.',
          );
        });
    downloads.set(name, blob);
    return blob;
  }

  // Every job needs it, and only after the hosts are up. A failure is reported then.
  download('instance').catch(() => {});

  return {
    async startHost(role) {
      const [source, wasm] = await Promise.all([download(role), role === 'database' ? download('sqlite') : undefined]);
      const bytes = await wasm?.arrayBuffer();
      return begin(askForThread(nursery, await source.text()), {}, { wasm: bytes } satisfies Partial<HostStart>);
    },
    async startInstance(hosts) {
      const child = askForThread(nursery, await (await download('instance')).text());
      const http = new MessageChannel();
      const ports: Record<string, MessagePort> = { http: http.port2, nursery: child.nursery };
      for (const [role, host] of Object.entries(hosts)) {
        const { port1, port2 } = new MessageChannel();
        host.line.postMessage(port1, [port1]);
        ports[role] = port2;
      }
      const thread = begin(child, ports);
      return {
        ...thread,
        send: httpOver(http.port1),
        stop() {
          http.port1.close();
          thread.stop();
        },
      };
    },
  };
}
