import { now, sleepUntil } from '../../kit/time.ts';
import { withBodyOf } from './request-body.ts';

const PACKETS_PER_SECOND = 50;

/** A chunk of a response's stream, which lab code may have made of anything. */
export function bytesOf(chunk: unknown): Uint8Array {
  if (chunk instanceof Uint8Array) return chunk;
  throw new TypeError('A response’s stream must give bytes. Encode text with a TextEncoder.');
}

/** The stream at the speed of a link. It is asked for more only when the last of it has been sent: back pressure. */
function paced(
  source: ReadableStream,
  bytesPerSecond: number,
  onPacket?: (bytes: number) => void,
): ReadableStream<Uint8Array> {
  const reader = source.getReader();
  const packetSize = Math.ceil(bytesPerSecond / PACKETS_PER_SECOND);
  let unsent: Uint8Array = new Uint8Array();
  let freeAt = 0;
  return new ReadableStream<Uint8Array>(
    {
      async pull(controller) {
        while (unsent.length === 0) {
          const { done, value } = await reader.read();
          if (done) return controller.close();
          unsent = bytesOf(value);
        }
        const packet = unsent.slice(0, packetSize);
        unsent = unsent.subarray(packetSize);
        // A timer's lateness is made up for, or many small chunks would each cost a whole millisecond.
        freeAt = Math.max(freeAt, now() - 2) + (packet.length * 1000) / bytesPerSecond;
        await sleepUntil(freeAt);
        onPacket?.(packet.length);
        controller.enqueue(packet);
      },
      cancel: (reason) => reader.cancel(reason),
    },
    { highWaterMark: 0 },
  );
}

/** The response as a client on a slow link reads it. It is done here because a real socket's buffers would hide it. */
export function overLink(response: Response, bytesPerSecond: number): Response {
  const { body, status, headers } = response;
  return body ? new Response(paced(body, bytesPerSecond), { status, headers }) : response;
}

/** The request as a client on a slow link sends it: its headers at once, and its body as the server reads it. */
export async function upLink(
  request: Request,
  bytesPerSecond: number,
  onPacket?: (bytes: number) => void,
): Promise<Request> {
  const whole = await request.blob();
  const body = whole.size > 0 ? paced(whole.stream(), bytesPerSecond, onPacket) : null;
  return withBodyOf(new Response(body, { headers: request.headers }), request);
}
