import { join } from '@tickframe/join';
import { table } from '@tickframe/table';
import { expect, test } from 'vitest';
import { checkEveryWay, columns, joined, matches } from './oracles.js';

test.each([
  ['inner', { K: 'int32' }],
  ['left', { K: 'string', B: 'bool' }],
  ['full', { K: 'float64' }],
  ['full', { K: 'string' }],
])('%s on %j', (type, keys) => {
  const on = Object.keys(keys);
  checkEveryWay(
    keys,
    (left, right) => join(left, right, { on, columns, type }),
    (lefts, rights) => [
      ...lefts.flatMap((left) => {
        const found = matches(left, rights, on);
        return (found.length > 0 || type === 'inner' ? found : [undefined]).map((right) => joined(left, right));
      }),
      ...rights
        .filter((right) => type === 'full' && matches(right, lefts, on).length === 0)
        .map((right) => joined({ ...right, Id: null, Y: null, Unused: null }, right)),
    ],
  );
});

test('with no keys, every row meets every row', () => {
  expect(join(table({ A: [1, 2] }), table({ B: [3, 4] }), { on: [] }).toColumns()).toEqual({
    A: [1, 1, 2, 2],
    B: [3, 4, 3, 4],
  });
});

test("a full join's shared key takes the type that holds both sides", () => {
  const result = join(table({ K: Int32Array.of(1) }), table({ K: [1n, 2n ** 60n] }), { on: ['K'], type: 'full' });
  expect(result.toColumns()).toEqual({ K: [1n, 2n ** 60n] });
});

test('a join that is too large is refused before it is built', () => {
  const big = table({ A: new Int8Array(100_000) });
  expect(() => join(big, big, { on: ['A'] })).toThrow(/would have 10,000,000,000 rows/);
});
