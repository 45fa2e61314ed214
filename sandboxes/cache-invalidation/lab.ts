import { clinic, defineLab, rateKnob, roundTripKnob, shop } from 'loadbearing/lab';
import { checks } from './checks/index.ts';

const PRODUCTS = 10;
// Above every seeded price. Each change sets a higher one still, so a lower price is an older price.
const FIRST_NEW_PRICE = 10_000;

const confirmedPrices = new Map<number, number>();
const lastWrites = new Map<number, Promise<void>>();

export default defineLab({
  demo: {
    knobs: {
      rate: rateKnob(100, [25, 50, 100, 200]),
      writes: { label: 'Share of writes', unit: '%', values: [0, 1, 5, 20, 50, 80], initial: 5 },
      ttlMs: { label: 'Time to live', unit: 'ms', values: [50, 250, 1000, 60_000], initial: 60_000 },
      hopMs: roundTripKnob('Network round trip', 1),
    },
    setup: ({ ttlMs, hopMs }) => ({
      database: { dataset: shop(), hopMs },
      cache: { hopMs },
      settings: { ttlMs },
    }),
    async visit({ get, send, index, random, knobs, record }) {
      const id = random.int(1, PRODUCTS);
      if (random.next() * 100 < knobs.writes) {
        const price = FIRST_NEW_PRICE + index;
        // One product's changes go in turn, so that the last to be confirmed is the one in the database.
        const write = Promise.resolve(lastWrites.get(id)).then(async () => {
          const reply = await send('PUT', `/products/${id}/price`, { price });
          if (!reply.failed) confirmedPrices.set(id, price);
        });
        lastWrites.set(id, write);
        return write;
      }
      const confirmed = confirmedPrices.get(id) ?? 0;
      const reply = await get(`/products/${id}`);
      const price = (reply.json as { price?: number } | null | undefined)?.price;
      if (price !== undefined) record('staleReads', price < confirmed ? 100 : 0);
    },
    measures: [
      { name: 'staleReads', label: 'Stale reads', unit: '%', combine: 'mean', headline: true },
      {
        name: 'hitRatio',
        label: 'Hit ratio',
        unit: '%',
        combine: 'mean',
        watch: (record) => ({
          call({ hit }) {
            if (hit !== undefined) record(hit ? 100 : 0);
          },
        }),
      },
    ],
    claims: [
      // Good's is not held to zero: a slow reader can still store an old row after the delete.
      { metric: 'staleReads', bad: [35, 100], good: [0, 15] },
      { metric: 'hitRatio', bad: [70, 100], good: [60, 100] },
    ],
    sweep: {
      knob: 'writes',
      metric: 'hitRatio',
      values: [0, 5, 20, 50, 80],
      seconds: 2,
      shows:
        'Each write costs Good an entry, so its hit ratio falls as writes take over, until the cache is hardly worth having. Bad keeps its ratio by serving stale answers.',
      claims: [{ at: 80, metric: 'hitRatio', bad: [55, 100], good: [5, 50] }],
    },
    sample: { method: 'GET', path: '/products/1' },
  },

  exercise: {
    task: 'Two instances cache the clinic’s patients, and searches of each doctor’s list. When the front desk renames a patient or moves them to another doctor, the screens go on showing the old details. Make a write retire every answer that it changes, and leave the rest of the cache warm.',
    rules: [
      '`GET /patients/:id` and `GET /doctors/:id/patients?q=…` answer as before, and `q` can be any text. `PUT /patients/:id` saves `{ name, doctorId }` and answers 204.',
      'Once a write has answered, reads on both instances show it: in the patient, and in every search of the old doctor’s list and the new one’s.',
      'That holds for searches that were cached at the same moment or minutes apart, for writes up to a year apart, after reads that ran while the write waited for the database, and after two renames or two moves that overlapped. A slow reader who queries before the write and stores after it is not tested.',
      'Repeating a read within a minute costs no query. A write keeps that true for all other patients, and for all other doctors’ lists.',
      'A change made directly in the database shows within 10 minutes, however busy the cache is.',
    ],
    // The checks make their overlaps by holding calls, so a round trip would only slow them down.
    setup: { instances: 2, database: { dataset: clinic({ patients: 300 }), hopMs: 0 }, cache: { hopMs: 0 } },
    checks,
    hints: [
      'A write cannot list the searches that people have typed. What do all the ones that it could affect have in common? Remember that a move involves two doctors, and the request names only one.',
      'Treat the doctor as a tag. Either record each search’s key in a set with `cache.sAdd`, and delete the members on a write, or keep a counter for each doctor and make it part of the key.',
      'In `cached`, first read the counter of a tag such as `doctor:7`, and build the key from the tag, the counter and `q`. In a transaction, save the name with `RETURNING doctor_id`, which locks the row and gives the old doctor, and then save the new doctor. After the commit, await `cache.incr` for the patient and both doctors.',
    ],
    sample: { method: 'GET', path: '/doctors/1/patients?q=Ada' },
  },
});
