// Every thread is made by the page, at another's request. With a debugger attached, Firefox can hang for good in a
// worker that makes a worker. The page carries none of their messages.

// A worker made from a data: URL has an opaque origin, so nothing that runs in it can open the site's storage.
const BOOTSTRAP = `data:text/javascript,${encodeURIComponent(
  'onmessage=({data,ports:[line]})=>{onmessage=null;postMessage=line.postMessage.bind(line);(0,eval)(data);line.onmessage=(event)=>onmessage?.(event)}',
)}`;

/** A thread that was asked for. */
export interface Child {
  /** The other end of its script's `onmessage` and `postMessage`. */
  line: MessagePort;
  /** Where it can ask for threads of its own, if that is handed to it. They end when it does. */
  nursery: MessagePort;
  onDeath(listener: (cause: string) => void): void;
  stop(): void;
}

/** In a thread: has the page run `source` in a new one. */
export function askForThread(nursery: MessagePort, source: string): Child {
  const [line, leash, own] = [new MessageChannel(), new MessageChannel(), new MessageChannel()];
  nursery.postMessage(source, [line.port2, leash.port2, own.port2]);
  return {
    line: line.port1,
    nursery: own.port1,
    onDeath(listener) {
      leash.port1.onmessage = ({ data }) => listener(data);
    },
    stop() {
      leash.port1.postMessage('stop');
      for (const { port1 } of [line, leash, own]) port1.close();
    },
  };
}

/** In the page: makes the threads that are asked for at `nursery`. Returns a function that ends them all. */
export function runNursery(nursery: MessagePort, Thread: typeof Worker): () => void {
  const living = new Set<() => void>();
  nursery.onmessage = ({ data: source, ports }) => {
    const [line, leash, own] = ports as [MessagePort, MessagePort, MessagePort];
    const worker = new Thread(BOOTSTRAP);
    const stopItsOwn = runNursery(own, Thread);
    const stop = (): void => {
      living.delete(stop);
      worker.terminate();
      leash.close();
      stopItsOwn();
    };
    living.add(stop);
    leash.onmessage = stop;
    worker.onerror = (event) => {
      event.preventDefault();
      leash.postMessage(event.message ?? 'it could not be started. Check your connection and try again.');
    };
    worker.postMessage(source, [line]);
  };
  return () => {
    nursery.onmessage = null;
    nursery.close();
    for (const stop of living) stop();
  };
}
