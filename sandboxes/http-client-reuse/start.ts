import { Hono } from 'hono';
import { Agent, type Lab } from 'loadbearing/kit';

const app = new Hono<Lab>();

app.get('/orders/:id/report', async (c) => {
  const id = Number(c.req.param('id'));
  const agent = new Agent();
  const db = await c.env.db.connect();

  const order = await db.get(
    'SELECT id, total FROM orders WHERE id = ?',
    id,
  );
  if (!order) return c.json({ error: 'No such order' }, 404);
  const lines = await db.all(
    `SELECT product_id, quantity FROM order_lines
     WHERE order_id = ? ORDER BY id`,
    id,
  );

  const parcel = await c.env
    .upstream('courier')
    .get(`/parcels/${id}`, { agent })
    .catch(console.warn);
  if (!parcel) return c.json({ error: 'Courier failed' }, 502);

  agent.close();
  await db.release();
  return c.json({ ...order, lines, parcel });
});

export default app;
