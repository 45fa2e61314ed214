import { type Call, clinic, defineLab, rateKnob } from 'loadbearing/lab';
import { checks } from './checks.ts';
import { directory } from './world.ts';

const DAY_MS = 24 * 60 * 60 * 1000;

function ownerOf(basket: unknown): string {
  return `customer-${basket}`;
}

/** From the payment provider's records: the charges made to someone other than the basket's owner. */
function watchCharges(record: (value: number) => void): { call(call: Call): void } {
  return {
    call({ service, status, body }: Call): void {
      if (service !== 'payments' || status !== 201) return;
      const { user, basket } = (body ?? {}) as { user?: unknown; basket?: unknown };
      record(user === ownerOf(basket) ? 0 : 1);
    },
  };
}

export default defineLab({
  demo: {
    knobs: {
      rate: rateKnob(40, [5, 10, 20, 40, 80, 160]),
      pricingMs: { label: 'Time to price a basket', unit: 'ms', values: [0, 10, 30, 60, 120, 240], initial: 60 },
      instances: { label: 'Instances', unit: '', values: [1, 2, 4], initial: 1 },
    },
    setup: ({ pricingMs, instances }) => ({
      instances,
      upstreams: {
        pricing: { latencyMs: pricingMs, respond: () => ({ body: 2499 }) },
        payments: { latencyMs: 5, respond: ({ body }) => ({ status: 201, body: { charged: body } }) },
      },
    }),
    visit: ({ post, index }) =>
      post(`/baskets/${index + 1}/checkout`, undefined, { headers: { 'X-User': ownerOf(index + 1) } }),
    measures: [
      { name: 'wrongUser', label: 'Wrong user charged', unit: '', combine: 'sum', headline: true, watch: watchCharges },
      {
        name: 'pricingAtOnce',
        label: 'Being priced at once',
        unit: '',
        combine: 'max',
        watch: (record) => ({
          call({ service, inFlight }: Call): void {
            if (service === 'pricing') record(inFlight);
          },
        }),
      },
    ],
    claims: [
      { metric: 'wrongUser', bad: [150, 200], good: [0, 0] },
      { metric: 'errors', bad: [0, 0], good: [0, 0] },
    ],
    sweep: {
      knob: 'pricingMs',
      metric: 'wrongUser',
      values: [0, 10, 20, 30, 60],
      shows:
        'Bad goes wrong when the next request arrives before this one has finished: at 40 req/s, once pricing takes about 25 ms. Below that, the bug is still there and hardly shows.',
      claims: [{ at: 60, metric: 'wrongUser', bad: [40, 60], good: [0, 0] }],
    },
    sample: { method: 'POST', path: '/baskets/7/checkout', headers: { 'X-User': 'customer-7' } },
  },

  exercise: {
    task: 'The clinic must record who reads each patient’s record, and from which ward. The staff directory is slow, so the entry is written after the response. Entries go missing, and others blame the wrong nurse. Make the trail true.',
    rules: [
      '`GET /patients/:id` keeps its answers: the record, 404, or 401 without `X-User`.',
      'Each 200, and nothing else, adds one row to `audit (user, ward, patient_id)`, with that request’s user and their ward. Staff change wards, so ask the directory each time.',
      'Requests do not take turns: six that arrive together all have their query under way at once.',
      'No response waits for the directory. No connection is held while the directory is asked, or used after its release.',
      'However long the directory is down, the server carries on. Entries for that time may be written late, or given up.',
    ],
    setup: {
      database: {
        dataset: clinic({ patients: 60 }),
        extraSql: 'CREATE TABLE audit (id INTEGER PRIMARY KEY, user TEXT, ward TEXT, patient_id INTEGER)',
        hopMs: 1,
      },
      // A lease that outlasts the moving clock, so that it brings no message back.
      queue: { hopMs: 1, leaseMs: DAY_MS },
      upstreams: { directory: directory() },
    },
    checks,
    hints: [
      '`current` holds two things. By the time the directory answers, what may have happened to each of them?',
      'Delete `current`. Keep the user and the connection on the request with `c.set`, typed by `new Hono<Lab & { Variables: Scope }>()`, and read them from `c.var`.',
      'Pass `audit` the user as a string, and do not pass it the connection. `env.db.run(…)` borrows one from the pool for just that statement.',
    ],
    sample: { method: 'GET', path: '/patients/7', headers: { 'X-User': 'nurse-12' } },
  },
});
