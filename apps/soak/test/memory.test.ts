import { expect, test } from 'vitest';
import { leaksIn, measureMemory } from '../src/memory.js';

test('a reading counts what is kept, each kind apart', async () => {
  await measureMemory();
  const before = await measureMemory();
  const kept = [new Map(Array.from({ length: 20_000 }, (_, i) => [i, i])), new Uint8Array(3_000_000)];
  const after = await measureMemory();
  expect(after.objects - before.objects).toBeGreaterThan(20 * kept[0].size);
  expect(after.objects - before.objects).toBeLessThan(kept[1].length);
  expect(after.buffers - before.buffers).toBeGreaterThan(0.9 * kept[1].length);
  expect(after.code).toBeGreaterThan(0);
}, 60_000);

const run = (at) => Array.from({ length: 10 }, (_, i) => ({ objects: 9e6, buffers: 2e6, code: 14e6, ...at(i) }));

test('steady growth of data is a leak', () => {
  expect(leaksIn(run((i) => ({ objects: 9e6 + 40_000 * i })))).toEqual(['The objects grew by 280 kB.']);
  expect(leaksIn(run((i) => ({ buffers: 2e6 + 50_000 * i })))).toEqual(['The buffers grew by 350 kB.']);
});

test('growth of code is not, and nor is one large reading', () => {
  expect(leaksIn(run((i) => ({ code: 14e6 + 300_000 * i })))).toEqual([]);
  expect(leaksIn(run((i) => ({ buffers: i === 9 ? 3e6 : 2e6 })))).toEqual([]);
});
