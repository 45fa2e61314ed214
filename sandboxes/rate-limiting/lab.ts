import { defineLab, rateKnob } from 'loadbearing/lab';
import { checks, sms } from './checks.ts';

export default defineLab({
  demo: {
    knobs: {
      rate: rateKnob(80, [20, 40, 80, 160, 320]),
      perSecond: { label: 'Limit for each client', unit: 'req/s', values: [1, 5, 10, 25, 50, 100], initial: 10 },
      searchMs: { label: 'Search time', unit: 'ms', values: [5, 20, 40, 80], initial: 40 },
    },
    setup: ({ perSecond, searchMs }) => ({
      settings: { perSecond },
      upstreams: {
        search: { latencyMs: searchMs, capacity: 2, respond: () => ({ body: ['Oak shelf', 'Brass hook'] }) },
      },
    }),
    async visit({ get, index, record }) {
      const isGreedy = index % 4 > 0;
      const key = isGreedy ? 'greedy' : `polite-${(index / 4) % 10}`;
      // Turning the greedy client away is the right answer. Turning a polite one away is an error.
      const reply = await get('/search', { headers: { 'x-api-key': key }, accept: isGreedy ? [429] : [] });
      if (!isGreedy) record('politeMs', reply.ms);
      if (reply.status === 200) record('greedyShare', isGreedy ? 100 : 0);
    },
    simulates: () => 'one client who sends three requests in four, and ten who share the rest',
    measures: [
      { name: 'politeMs', label: 'Polite clients’ wait', unit: 'ms', combine: 'mean', headline: true },
      { name: 'greedyShare', label: 'Greedy share', unit: '%', combine: 'mean' },
    ],
    claims: [
      { metric: 'greedyShare', bad: [70, 80], good: [25, 50] },
      { metric: 'politeMs', ratio: 3 },
    ],
    sweep: {
      knob: 'rate',
      metric: 'politeMs',
      values: [20, 40, 60, 80, 100],
      seconds: 3,
      shows:
        'The search can serve 50 a second. Below that a limit buys nothing. Above it, Bad makes everyone wait, and Good turns the greedy client away.',
      claims: [{ at: 80, metric: 'politeMs', ratio: 2 }],
    },
    sample: { method: 'GET', path: '/search', headers: { 'X-API-Key': 'polite-1' } },
  },

  exercise: {
    task: 'Each of the shop’s partners may send 10 text messages a minute, and every message costs money. The limiter worked until the API grew to three instances, and partners complain that it never says when to come back. Mend both.',
    rules: [
      '`POST /messages` keeps answering 202 with the provider’s receipt, and 401 without an `X-API-Key`. A refused request never reaches the provider.',
      'A key that has rested for a minute can send 10 messages at once, even if all of them land on one instance. One that sends a message every 10 seconds is never refused.',
      'Beyond its allowance a key gets 429, however its requests are spread over the instances, and even when they arrive together. A burst early in a minute of the clock may get at most 12 through, and another 30 seconds later at most 6. So a fixed window and a token bucket both fit.',
      'One key’s use has no effect on another’s.',
      'A 429 has `Retry-After`, in whole seconds from 1 to 60. A client that waits that long gets its next message through.',
      'An instance may crash between two cache calls, and a call may arrive a minute late. That request may get any answer, but when the key later uses up its allowance, a minute’s rest still brings it back.',
    ],
    setup: { instances: 3, cache: { hopMs: 1 }, upstreams: { sms } },
    checks,
    hints: [
      'Each instance has a `Map` of its own, so the real limit is 10 times the number of instances. Where can all three keep one count?',
      'A `get` followed by a `set` loses counts when two requests overlap. `cache.incr` adds and reports the total in one atomic step.',
      'Keep the key and the window’s number in the counter’s name, `incr` it, and give it an expiry when the total is 1. The window ends in `WINDOW_MS - (Date.now() % WINDOW_MS)` milliseconds: round that up to seconds.',
    ],
    sample: {
      method: 'POST',
      path: '/messages',
      headers: { 'X-API-Key': 'partner-1' },
      body: '{ "text": "Your order has shipped." }',
    },
  },
});
