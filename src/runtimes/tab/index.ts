import sqlite from '@sqlite.org/sqlite-wasm/sqlite3.wasm?url';
import { type EngineCommand, remoteEngine } from '../remote-engine.ts';
import type { Runtime } from '../runtime.ts';
import { openThreadFrame } from './frame.ts';
import type { Assets } from './messages.ts';
import { runNursery } from './nursery.ts';
import database from './threads/database.ts?bundle';
import engine from './threads/engine.ts?bundle';
import instance from './threads/instance.ts?bundle';
import services from './threads/services.ts?bundle';

/** Runs labs in Web Workers. It needs no network, no secure context and no special headers. */
export function createTabRuntime(): Runtime {
  return remoteEngine({
    async open({ event, died }) {
      event({ type: 'stage', text: 'Loading the engine' });
      const worker = new Worker(engine);
      worker.onmessage = ({ data }) => event(data);
      worker.onerror = (error) =>
        died(error.message ?? 'The lab engine could not be loaded. Check your connection and try again.');
      const { port1, port2 } = new MessageChannel();
      worker.postMessage({ instance, services, database, sqlite } satisfies Assets, [port2]);
      const stopping = openThreadFrame().then((frame) => {
        // A frame that is refused or lost leaves only the page's own, with whatever policy the page has.
        const { Worker: Thread } = (frame.contentDocument?.defaultView ?? window) as typeof window;
        const stopThreads = runNursery(port1, Thread);
        return () => {
          stopThreads();
          frame.remove();
        };
      });
      return {
        send: (command: EngineCommand) => worker.postMessage(command),
        close() {
          worker.terminate();
          void stopping.then((stop) => stop());
        },
      };
    },
    // The frame may be what failed, and is loaded again with the next engine.
    keepAfter: (_, end) => end.outcome !== 'failed' || end.problem.kind !== 'runtime',
  });
}
