import { table } from '@tickframe/table';
import { expect, it } from 'vitest';
import { readArrow, writeArrow } from '../src/index.js';

it('round-trips several batches', async () => {
  const n = Array.from({ length: 70_000 }, (_, i) => (i % 9 ? i : null));
  const back = (await readArrow(writeArrow(table({ n })))).toRows();
  expect(n.findIndex((value, i) => value !== back[i].n)).toBe(-1);
});

it('gives objects all their fields, and whole numbers beside bigints 64 bits', async () => {
  const t = await readArrow(writeArrow(table({ a: [{ n: 1 }, { n: 2n, constructor: 'x' }] })));
  expect(t.toRows()).toEqual([{ a: { n: 1n, constructor: null } }, { a: { n: 2n, constructor: 'x' } }]);
});

it('refuses values that have no type in a file', () => {
  const cycle = [];
  cycle.push(cycle);
  for (const [a, problem] of [
    [[new Set()], 'holds a Set'],
    [[1, { b: [new Set()] }], 'holds a Set'],
    [[1, cycle], 'refers to itself'],
    [['\ud800'], 'UTF-8 cannot hold'],
    [[cycle], 'refers to itself'],
  ]) {
    const t = table({ a }, { schema: { a: 'object' } });
    expect(() => writeArrow(t)).toThrow(new RegExp(`^Column "a" cannot be written: .*${problem}`));
  }
});
