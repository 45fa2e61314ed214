// Caught by: handshakes
// A fresh client looks like a safe way to recover, but a 503 came over a connection that works.
import { Hono } from 'hono';
import { Agent, type Lab } from 'loadbearing/kit';

let agent = new Agent();

export default new Hono<Lab>().get('/orders/:id/report', async (c) => {
  const id = Number(c.req.param('id'));
  const { db } = c.env;
  const order = await db.get('SELECT id, total FROM orders WHERE id = ?', id);
  if (!order) return c.json({ error: 'No such order' }, 404);
  const lines = await db.all('SELECT product_id, quantity FROM order_lines WHERE order_id = ? ORDER BY id', id);
  const parcel = await c.env.upstream('courier').get(`/parcels/${id}`, { agent }).catch(console.warn);
  if (!parcel) {
    agent = new Agent();
    return c.json({ error: 'Courier failed' }, 502);
  }
  return c.json({ ...order, lines, parcel });
});
