import { createRandom, type RequestOptions, type Setup, shop } from 'loadbearing/lab';

/** The sale's products have the ids from 1 to this. */
export const PRODUCTS = 8;
const WAREHOUSE_CAPACITY = 3;

const SALE_ORDERS = `
  CREATE TABLE sale_orders (id INTEGER PRIMARY KEY, account TEXT NOT NULL, request_key TEXT NOT NULL, total INTEGER NOT NULL, charge_id TEXT NOT NULL);
  CREATE INDEX sale_orders_by_key ON sale_orders (account, request_key);`;

/** How long the simulated parts take. */
export interface Timings {
  hopMs: number;
  stockMs: number;
  listMs: number;
  chargeMs: number;
}

/** The stores, a warehouse whose counts differ on every call, and a provider that charges whatever it is sent. */
export function services({ hopMs, stockMs, listMs, chargeMs }: Timings): Setup {
  let calls = 0;
  return {
    database: { dataset: shop({ customers: 1, products: PRODUCTS, orders: 0 }), extraSql: SALE_ORDERS, hopMs },
    cache: { hopMs },
    upstreams: {
      warehouse: {
        latencyMs: stockMs,
        capacity: WAREHOUSE_CAPACITY,
        extraMs: ({ path }) => (path === '/list' ? listMs - stockMs : 0),
        respond({ path, seed }) {
          const random = createRandom(seed, ++calls);
          const count = (id: number): object => ({ id, left: random.int(100, 9999) });
          if (path !== '/list') return { body: count(Number(path.split('/').at(-1))) };
          return { body: { products: Array.from({ length: PRODUCTS }, (_, index) => count(index + 1)) } };
        },
      },
      payments: {
        latencyMs: chargeMs,
        respond: ({ seed }) => ({ status: 201, body: { id: createRandom(seed, ++calls).token() } }),
      },
    },
  };
}

/** A request from this account, with an idempotency key if one is given. */
export function from(account: string, options: RequestOptions = {}, key?: string): RequestOptions {
  return { ...options, headers: { 'X-Account': account, ...(key && { 'Idempotency-Key': key }) } };
}
