import { type Check, callsOf, expectAtMost, expectStatus, fail, plural } from 'loadbearing/lab';
import { BROKEN, DISCONTINUED, PRODUCTS } from '../world.ts';
import { askForQuote, expectProductPage, expectQuote, GAVE_UP } from './customer.ts';

const UNKNOWN = 9999;
const REFUSALS = 12;
const OVERLAP_MS = 50;

export const answers: Check = {
  id: 'answers',
  title: 'Pages and quotes stay right',
  hint: 'This one passes at the start. If it fails now, look at your last change.',
  setup: { instances: 1 },
  async run(probe) {
    const productId = probe.random.int(1, PRODUCTS);
    await expectProductPage(probe, 'With nothing wrong');
    await expectQuote(probe, 'With nothing wrong', productId);
    expectStatus(await probe.get(`/products/${UNKNOWN}`), 404);
    expectStatus(await askForQuote(probe, UNKNOWN), 404, 'For an unknown product');
    expectStatus(await probe.post('/quotes', { productId, quantity: 0 }), 400, 'With a quantity of 0');

    for (let turn = 1; turn <= REFUSALS; turn++) {
      const reply = await askForQuote(probe, DISCONTINUED);
      expectStatus(reply, 410, `On request ${turn} for a discontinued product`);
      expectAtMost((await callsOf(probe, reply, 'supplier')).length, 1, 'calls were made for a discontinued product');
    }
    await expectQuote(probe, 'Asked for the first product again', productId);

    await probe.inject({ kind: 'slow', service: 'supplier', extraMs: OVERLAP_MS });
    await Promise.all([1, 2].map(() => expectQuote(probe, 'With two customers asking about one product', productId)));
    await probe.inject({ kind: 'restore', service: 'supplier' });

    await probe.inject({ kind: 'cut', service: 'db', matching: 'outbox' });
    expectStatus(await askForQuote(probe), [500, ...GAVE_UP], 'With the write to `outbox` failing');
    await probe.inject({ kind: 'restore', service: 'db' });
    expectStatus(await askForQuote(probe, BROKEN), GAVE_UP, 'With the supplier answering 500');
    for (const table of ['quotes', 'outbox']) {
      const rows = (await probe.sql(`SELECT id FROM ${table}`)).length;
      if (rows !== 4)
        fail(
          `Four quotes succeeded, one failed at its \`outbox\` row and one at the supplier. \`${table}\` has ${plural(rows, 'row')}; it should have 4.`,
        );
    }
    return 'Four quotes were priced and saved, and those that failed left nothing behind.';
  },
};
