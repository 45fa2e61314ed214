import { expect, test, vi } from 'vitest';
import { expectCost, quickest } from '../../src/kit/lab/index.ts';

const taking =
  (...times) =>
  async (round) => ({ ms: times[round % times.length] });
const probeOf = (own, reference) => ({ ask: own, reference: async () => ({ ask: reference }) });
const ask = (client, round) => client.ask(round);

test('a pause in some rounds does not count against a request', async () => {
  expect(await quickest(taking(90, 80, 70, 3), taking(5, 200))).toEqual([3, 5]);
});

test('sampling goes on until the quickest time has been borne out', async () => {
  const falling = async (serial) => ({ ms: Math.max(30, 30 * 1.3 ** (20 - serial)) });
  expect(await quickest(falling)).toEqual([30]);
});

test('two disturbed tries that happen to agree do not end the sampling', async () => {
  const disturbed = [220, 230, 400, 500, 350, 600];
  expect(
    await quickest(async (serial) => ({ ms: disturbed[serial] ?? (serial < 14 ? 300 + serial * 40 : 50) })),
  ).toEqual([50]);
});

test('cost is judged as a multiple of the reference’s', async () => {
  expect(await expectCost(probeOf(taking(500, 12), taking(4)), ask, 3)).toContain('12 ms, 3 times the 4 ms');
  await expect(expectCost(probeOf(taking(13), taking(4, 500)), ask, 3, 'Look.')).rejects.toThrow(
    /3\.3 times.*the budget is 3 times\. Look\./,
  );
});

test('on a clock of whole milliseconds, a reference that reads as 0 counts as 1', async () => {
  let readings = 0;
  const coarse = vi.spyOn(performance, 'now').mockImplementation(() => Math.floor(readings++ / 10));
  const seen = await expectCost(probeOf(taking(2), taking(0)), ask, 25).finally(() => coarse.mockRestore());
  expect(seen).toContain('2 ms, 2 times the 1 ms');
});
