import { defineLab, rateKnob, shop } from 'loadbearing/lab';
import { checks, SESSIONS } from './checks.ts';
import { HttpCache, PRODUCTS_VERSION } from './world.ts';

const BROWSERS = 10;
// Above every seeded stock. Each delivery sets a higher one still, so a lower figure is an older figure.
const FIRST_NEW_STOCK = 1000;

const browsers = Array.from({ length: BROWSERS }, () => new HttpCache('private'));
let confirmedStock = 0;
let lastDelivery: Promise<void> = Promise.resolve();

export default defineLab({
  demo: {
    knobs: {
      rate: rateKnob(50, [10, 25, 50, 100]),
      changeEvery: { label: 'Views between changes', unit: '', values: [10, 25, 50, 100, 1000], initial: 100 },
      maxAge: { label: 'max-age', unit: 's', values: [0, 1, 2, 60], initial: 0 },
      link: { label: 'Browser’s link', unit: 'kB/s', values: [125, 500, 2000, 100_000], initial: 500 },
    },
    setup: ({ maxAge, link }) => ({
      database: { dataset: shop({ products: 400, orders: 0 }), extraSql: PRODUCTS_VERSION, hopMs: 0 },
      linkBytesPerSecond: link * 1000,
      settings: { maxAge },
    }),
    async visit({ get, send, index, knobs, record }) {
      if (index > 0 && index % knobs.changeEvery === 0) {
        const stock = FIRST_NEW_STOCK + index;
        // Deliveries go in turn, so that the last to be confirmed is the one in the database.
        lastDelivery = lastDelivery.then(async () => {
          if (!(await send('PUT', '/stock/1', { stock }, { unmeasured: true })).failed) confirmedStock = stock;
        });
        await lastDelivery;
      }
      const confirmed = confirmedStock;
      const page = await browsers[index % BROWSERS]?.get('/stock', {}, (path, headers) => get(path, { headers }));
      const stock = (page?.json as { stock?: number }[] | null | undefined)?.[0]?.stock;
      if (stock !== undefined) record('staleViews', stock < confirmed ? 100 : 0);
    },
    simulates: () => `${BROWSERS} browsers that take turns, each with an HTTP cache`,
    measures: [
      {
        name: 'bodyBytes',
        label: 'Body bytes sent',
        unit: 'bytes',
        combine: 'sum',
        headline: true,
        watch: (record) => ({ reply: (reply) => record(reply.bytes) }),
      },
      { name: 'staleViews', label: 'Stale views', unit: '%', combine: 'mean' },
    ],
    claims: [
      { metric: 'bodyBytes', ratio: 2 },
      { metric: 'requests', bad: [250, 250], good: [250, 250] },
      { metric: 'staleViews', bad: [0, 0], good: [0, 0] },
    ],
    sweep: {
      knob: 'changeEvery',
      metric: 'bodyBytes',
      values: [10, 25, 50, 75, 100],
      seconds: 3,
      shows:
        'A 304 is possible only while nothing has changed. The rarer the changes, the less Good sends; when every visitor finds something new, it sends as much as Bad.',
      claims: [{ at: 100, metric: 'bodyBytes', ratio: 2 }],
    },
    sample: { method: 'GET', path: '/stock', headers: { 'If-None-Match': '"1"' } },
  },

  exercise: {
    task: 'The shop has put a CDN in front of its catalogue and its account page, and the origin is as busy as ever. Add the headers that let the CDN take the load, without showing anyone the wrong page.',
    rules: [
      '`GET /catalogue` still answers in the language of `Accept-Language`. `GET /account` still answers for the `session` cookie, or with 401.',
      'For 30 seconds, the catalogue costs the origin one request for each value of `Accept-Language`, however many customers send it. After that, an unchanged catalogue costs it no body bytes.',
      'A change to a product reaches every browser within 60 seconds, even one made during a request. Products are edited directly in the database, where triggers raise `n` in the one-row table `products_version`.',
      'The catalogue has a quoted ETag, which differs by language and is the same on every instance. An `If-None-Match` that holds it, weak or in a list, or is `*`, gets a 304 with the same `ETag`, `Cache-Control` and `Vary`.',
      'The CDN never stores an account, and a change to one shows on its owner’s next view.',
    ],
    setup: { database: { dataset: shop({ orders: 0 }), extraSql: PRODUCTS_VERSION + SESSIONS, hopMs: 1 } },
    simulates: 'a CDN and browsers, with caches that follow RFC 9111',
    checks,
    hints: [
      'Ask three things of each route. Who may keep a copy? For how long may they use it without asking? And what, besides the URL, decides which answer is right?',
      'The catalogue needs a `max-age` or an `s-maxage`, a `Vary`, and a tag made from the version and the language. A cookie does not make a response private: the account has to say so.',
      'Set `Cache-Control: public, max-age=60`, `Vary: Accept-Language` and the `ETag` first, then test `If-None-Match` as Good does. Give the account `private, no-cache`.',
    ],
    sample: { method: 'GET', path: '/catalogue', headers: { 'Accept-Language': 'de' } },
  },
});
