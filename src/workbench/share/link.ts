import * as v from 'valibot';

const VERSION = 1;

/** Characters in a link's fragment, and bytes that they may unpack to. */
const LINK_LIMITS = { packed: 30_000, unpacked: 1_000_000 };

const SHARED = v.object({
  lab: v.string(),
  /** Each server's files: `bad` and `good` of a demo, or `start` of an exercise. */
  servers: v.record(v.string(), v.record(v.string(), v.string())),
  knobs: v.optional(v.record(v.string(), v.number())),
  variant: v.optional(v.picklist(['bad', 'good'])),
});

/** What a link carries. */
export type Shared = v.InferOutput<typeof SHARED>;

/** Why a link cannot be made or opened. */
export class LinkError extends Error {}

async function through(bytes: BlobPart, transform: CompressionStream | DecompressionStream): Promise<Uint8Array> {
  let length = 0;
  const limit = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, output) {
      length += chunk.length;
      if (length > LINK_LIMITS.unpacked) throw new RangeError('Too long');
      output.enqueue(chunk);
    },
  });
  const stream = new Blob([bytes]).stream().pipeThrough(transform).pipeThrough(limit);
  return new Uint8Array(await new Response(stream).arrayBuffer());
}

/** A version, a dot, and gzipped JSON in base64url. Gzip's checksum is what gives a damaged link away. */
export async function pack(shared: Shared): Promise<string> {
  const json = new TextEncoder().encode(JSON.stringify(shared));
  const bytes = json.length <= LINK_LIMITS.unpacked && (await through(json, new CompressionStream('gzip')));
  const base64 = bytes && btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
  const packed = base64 && `${VERSION}.${base64.replace(/\+/g, '-').replace(/\//g, '_').replace(/=/g, '')}`;
  if (packed && packed.length <= LINK_LIMITS.packed) return packed;
  throw new LinkError(
    `This code is too long for a link, which holds ${LINK_LIMITS.packed.toLocaleString('en-US')} characters once compressed.`,
  );
}

/** The reverse of `pack`. Throws a `LinkError`. */
export async function unpack(packed: string): Promise<Shared> {
  // A link that was pasted into a sentence often takes its punctuation along.
  const [, version, base64 = ''] = /^(\d+)\.([\w-]*)[.,;:!?)]*$/.exec(packed) ?? [];
  if (Number(version) > VERSION) throw new LinkError('This link was made by a later release of Loadbearing.');
  try {
    if (Number(version) !== VERSION || packed.length > LINK_LIMITS.packed) throw new RangeError('Not a link');
    const bytes = Uint8Array.from(atob(base64.replace(/-/g, '+').replace(/_/g, '/')), (each) => each.charCodeAt(0));
    return v.parse(SHARED, JSON.parse(new TextDecoder().decode(await through(bytes, new DecompressionStream('gzip')))));
  } catch {
    throw new LinkError('This link is damaged, or was cut short on its way to you. Ask for it again.');
  }
}
