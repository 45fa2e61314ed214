import { callsOf, expectJson, expectStatus, fail, type Probe, type Reply, type RequestOptions } from 'loadbearing/lab';
import { PRODUCTS } from '../world.ts';

export const GAVE_UP = [502, 503, 504];

const QUANTITY = 12;

export function askForQuote(
  probe: Probe,
  productId: number = probe.random.int(1, PRODUCTS),
  options?: RequestOptions,
): Promise<Reply> {
  return probe.post('/quotes', { productId, quantity: QUANTITY }, options);
}

/** Asks for a quote, and insists that it is priced from the supplier's answer and saved with its email. */
export async function expectQuote(
  probe: Probe,
  when: string,
  productId: number = probe.random.int(1, PRODUCTS),
): Promise<void> {
  const reply = await askForQuote(probe, productId);
  expectStatus(reply, 201, when);
  const call = (await callsOf(probe, reply, 'supplier')).findLast(
    ({ label, status }) => label === `GET /terms/${productId}` && status === 200,
  );
  if (!call) fail(`${when}, a quote was made without terms of its own from the supplier.`);
  const { freight, days } = call.answer as { freight: number; days: number };
  const [product] = await probe.sql<{ price: number }>('SELECT price FROM products WHERE id = ?', productId);
  const total = (product?.price ?? 0) * QUANTITY + freight;
  const [saved] = await probe.sql(
    `SELECT q.id FROM quotes q JOIN outbox o ON o.quote_id = q.id
     WHERE product_id = ? AND quantity = ? AND total = ? AND days = ? ORDER BY q.id DESC`,
    productId,
    QUANTITY,
    total,
    days,
  );
  if (!saved) fail(`${when}, no quote for ${total} cents and ${days} days was saved with an \`outbox\` row.`);
  expectJson(reply, { id: saved.id, total, days }, { status: 201, when });
}

export async function expectProductPage(probe: Probe, when: string, options?: RequestOptions): Promise<void> {
  const id = probe.random.int(1, PRODUCTS);
  const [product] = await probe.sql('SELECT id, name, price FROM products WHERE id = ?', id);
  expectJson(await probe.get(`/products/${id}`, options), product, { when });
}
