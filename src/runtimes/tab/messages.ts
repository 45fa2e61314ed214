import type { HostRole, WireRequest, WireResponse } from '../../engine/platform.ts';
import type { Channel } from '../../services/rpc.ts';

/** Where the engine's thread finds the others' code. It is that thread's first message, and brings a nursery's port. */
export type Assets = Record<HostRole | 'instance' | 'sqlite', string>;

/** The first message to a host. Later ones are each an instance's line, as a bare port. */
export interface HostStart {
  control: MessagePort;
  wasm?: ArrayBuffer | undefined;
}

/** The first and only message to an instance. */
export type InstanceStart = Record<'control' | 'http' | 'services' | 'nursery', MessagePort> & {
  database?: MessagePort;
};

/** To an instance: a request, or the id of one whose client has hung up. */
export type HttpMessage = WireRequest | number;

/** From an instance. A body that broke off has no response. */
export interface HttpAnswer {
  id: number;
  response?: WireResponse;
}

/** A port as a channel. */
export function portChannel(port: MessagePort | Worker): Channel {
  return {
    post: (message) => port.postMessage(message),
    listen(receive) {
      port.onmessage = ({ data }: MessageEvent) => receive(data as never);
    },
  };
}
