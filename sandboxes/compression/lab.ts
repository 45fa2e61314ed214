import { clinic, defineLab, rateKnob, responseSize, shop } from 'loadbearing/lab';
import { checks } from './checks.ts';

export default defineLab({
  demo: {
    knobs: {
      rate: rateKnob(10, [5, 10, 25, 50, 100]),
      link: {
        label: 'Client’s link',
        unit: 'bytes/s',
        values: [100_000, 250_000, 1_000_000, 10_000_000, 1_000_000_000],
        names: ['100 kB/s', '250 kB/s', '1 MB/s', '10 MB/s', '1 GB/s'],
        initial: 250_000,
      },
      orders: { label: 'Orders on a page', unit: '', values: [1, 10, 100, 1000], initial: 1000 },
      gzip: { label: 'Client accepts', unit: '', values: [0, 1], names: ['identity', 'gzip'], initial: 1 },
    },
    setup: ({ link }) => ({ database: { dataset: shop(), hopMs: 1 }, linkBytesPerSecond: link }),
    visit: ({ get, knobs }) =>
      get(`/orders?limit=${knobs.orders}`, { headers: { 'accept-encoding': knobs.gzip ? 'gzip' : 'identity' } }),
    timeoutMs: 5000,
    measures: [responseSize('wireBytes', 'Body on the wire')],
    claims: [{ metric: 'wireBytes', bad: [80_000, 90_000], good: [8000, 14_000] }],
    sweep: {
      knob: 'link',
      metric: 'p50Ms',
      shows:
        'Compression trades CPU time for time on the wire, so the gap closes as the link gets faster. On the fastest there is next to no wire time left to save.',
      claims: [{ at: 100000, metric: 'p50Ms', ratio: 2 }],
    },
    sample: { method: 'GET', path: '/orders?limit=10', headers: { 'Accept-Encoding': 'gzip' } },
  },

  exercise: {
    task: 'The clinic’s portal is used on home visits, over a weak signal, and sends everything uncompressed. Compress what gains by it, for the clients that can read it, and leave the rest alone.',
    rules: [
      'All three routes keep their answers and their content types, once any `Content-Encoding` is undone.',
      'When the client accepts gzip, a `/visits` body of 2,000 bytes or more is compressed to half its size or less.',
      'A client gets either the plain body or a coding that it accepts: `q=0` refuses one, and a request without `Accept-Encoding` gets the plain body. Plain or not, a long `/visits` body names `Accept-Encoding` in `Vary`.',
      'A body under 1,000 bytes is never compressed, and nor is the logo.',
      '`/patients` repeats the search text beside a secret token, so it is never compressed, whatever its size.',
    ],
    setup: { database: { dataset: clinic(), hopMs: 1 } },
    checks,
    hints: [
      'Begin with `compress()` from `hono/compress`, and press Check. It negotiates, sets `Vary` and knows an image when it sees one. Two things are left for you.',
      'Its threshold is compared with the `Content-Length` header, and `c.json` does not set one. It also knows nothing of secrets, but it leaves alone a response whose `Cache-Control` includes `no-transform`.',
      'In `/visits`, encode the JSON with a `TextEncoder` and answer with `c.body`, giving `Content-Type` and `Content-Length` yourself. In `/patients`, add `no-transform`.',
    ],
    sample: { method: 'GET', path: '/visits?after=0', headers: { 'Accept-Encoding': 'gzip' } },
  },
});
