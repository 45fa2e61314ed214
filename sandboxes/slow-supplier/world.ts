import { createRandom, type Setup, shop } from 'loadbearing/lab';

/** The supplier has terms for the products from 1 to this. */
export const PRODUCTS = 100;
/** It answers 410 for this product. */
export const DISCONTINUED = PRODUCTS + 1;
/** It answers 500 for this one. */
export const BROKEN = PRODUCTS + 2;
/** It answers 503 for this one, the first time only. */
export const FLAKY = PRODUCTS + 3;

export const POOL_SIZE = 4;
export const CLIENT_TIMEOUT_MS = 2000;
export const PROBE = { readiness: '/health', everyMs: 100, timeoutMs: 500, failures: 2 };

const TABLES = `
  CREATE TABLE quotes (id INTEGER PRIMARY KEY, product_id INTEGER NOT NULL, quantity INTEGER NOT NULL, total INTEGER NOT NULL, days INTEGER NOT NULL);
  CREATE TABLE outbox (id INTEGER PRIMARY KEY, quote_id INTEGER NOT NULL);`;

/** The database, and a supplier whose terms differ on every call. */
export function services(supplierMs: number, poolSize: number = POOL_SIZE, hopMs: number = 1): Setup {
  let calls = 0;
  let stumbled = false;
  return {
    database: { dataset: shop({ customers: 1, products: FLAKY, orders: 0 }), extraSql: TABLES, hopMs, poolSize },
    upstreams: {
      supplier: {
        latencyMs: supplierMs,
        capacity: 6,
        respond({ path, seed }) {
          if (path === '/ping') return { body: { ok: true } };
          if (path === `/terms/${DISCONTINUED}`) return { status: 410, body: { error: 'discontinued' } };
          if (path === `/terms/${BROKEN}`) return { status: 500, body: { error: 'internal error' } };
          if (path === `/terms/${FLAKY}`) {
            stumbled = !stumbled;
            if (stumbled) return { status: 503, body: { error: 'busy' } };
          }
          const random = createRandom(seed, ++calls);
          return { body: { freight: random.int(500, 9000), days: random.int(2, 30) } };
        },
      },
    },
  };
}
