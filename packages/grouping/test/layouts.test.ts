import { describe, test } from 'vitest';
import { CheckedIndex, checkLoad, checkStream, randomFrom, SEEDS, STORIES } from './slot-stories.js';

describe.each(SEEDS)('with seed %i', (seed) => {
  test.each(STORIES)('a load of %s', (_, columns) => checkLoad(columns, seed));
  test.each(STORIES)('a stream of %s', (_, columns) => checkStream(columns, seed));
});

test.each([
  ['rises', 1],
  ['falls by steps', -60],
])('a window of keys that %s keeps its slots while it leaves one array after another', (_, step) => {
  const checked = new CheckedIndex(['float64']);
  for (let start = 0; start < 20_000; start += 250) {
    checked.lookUp([Array.from({ length: 250 }, (_, i) => step * (start + i))], true);
    checked.release((slot) => checked.keys.get(slot).key[0] / step < start - 1000);
    checked.checkKeys();
  }
});

// A load guesses its number of keys from its first rows, and here those repeat far more than the rest.
test.each([
  ['int32', (n) => Math.imul(n, 0x9e3779b1)],
  ['int64', (n) => BigInt(n) * 0x9e3779b97fn + BigInt(n % 3)],
])('a table of %s grows within a load, and is then searched and added to in bulk', (type, valueOf) => {
  const below = randomFrom(1);
  const checked = new CheckedIndex([type]);
  const keys = (size, limitAt) => [Array.from({ length: size }, (_, row) => valueOf(below(limitAt(row))))];
  checked.lookUp(
    keys(70_000, (row) => (row < 10_000 ? 50 : 100_000)),
    true,
  );
  checked.lookUp(
    keys(33_000, () => 130_000),
    false,
  );
  checked.lookUp(
    keys(33_000, () => 130_000),
    true,
  );
  checked.lookUp(
    keys(4000, () => 130_000),
    false,
  );
  checked.checkKeys();
});

// Each push moves every key to a new array, until that has cost so much that they are hashed for good.
test('keys that keep pushing both ends of a full array outwards keep their slots', () => {
  const checked = new CheckedIndex(['int32']);
  checked.lookUp([Array.from({ length: 4000 }, (_, i) => i)], true);
  for (let push = 1; push < 60; push++) {
    const key = push % 2 === 0 ? -16_000 : 20_000;
    checked.lookUp([[key, 5]], true);
    checked.release((slot) => slot >= 4000);
    checked.lookUp([[3999, key]], false);
  }
  checked.checkKeys();
});
