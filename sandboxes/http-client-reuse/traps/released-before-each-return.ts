// Caught by: handles
// Every `return` has its release, but a query that throws reaches none of them.
import { Hono } from 'hono';
import { Agent, type Lab } from 'loadbearing/kit';

const agent = new Agent();

export default new Hono<Lab>().get('/orders/:id/report', async (c) => {
  const id = Number(c.req.param('id'));
  const db = await c.env.db.connect();
  const order = await db.get('SELECT id, total FROM orders WHERE id = ?', id);
  if (!order) {
    await db.release();
    return c.json({ error: 'No such order' }, 404);
  }
  const lines = await db.all('SELECT product_id, quantity FROM order_lines WHERE order_id = ? ORDER BY id', id);
  await db.release();
  const parcel = await c.env.upstream('courier').get(`/parcels/${id}`, { agent }).catch(console.warn);
  if (!parcel) return c.json({ error: 'Courier failed' }, 502);
  return c.json({ ...order, lines, parcel });
});
