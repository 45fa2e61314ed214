import { Hono } from 'hono';
import { Agent, type Database, type Lab } from 'loadbearing/kit';

// The instance owns it, so no request closes it.
const agent = new Agent();

async function readOrder(
  pool: Database,
  id: number,
): Promise<object | undefined> {
  const db = await pool.connect();
  try {
    const order = await db.get(
      'SELECT id, total FROM orders WHERE id = ?',
      id,
    );
    if (!order) return undefined;
    const lines = await db.all(
      `SELECT product_id, quantity FROM order_lines
       WHERE order_id = ? ORDER BY id`,
      id,
    );
    return { ...order, lines };
  } finally {
    await db.release();
  }
}

const app = new Hono<Lab>();

app.get('/orders/:id/report', async (c) => {
  const id = Number(c.req.param('id'));
  const order = await readOrder(c.env.db, id);
  if (!order) return c.json({ error: 'No such order' }, 404);

  const parcel = await c.env
    .upstream('courier')
    .get(`/parcels/${id}`, { agent })
    .catch(console.warn);
  if (!parcel) return c.json({ error: 'Courier failed' }, 502);

  return c.json({ ...order, parcel });
});

export default app;
