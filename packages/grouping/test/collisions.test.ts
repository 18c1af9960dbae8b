// Among 300,000 keys about ten pairs have the same 32-bit hash, so a lookup's first guess is sometimes another key.
import { Chunk } from '@tickframe/chunk';
import { KeyIndex } from '@tickframe/grouping';
import { expect, test } from 'vitest';
import { randomFrom } from './slot-stories.js';

const COUNT = 300_000;

/** Each makes a value that no other row has. */
const COLUMNS = {
  int64: (below) => BigInt64Array.from({ length: COUNT }, (_, i) => (BigInt(below(2e9)) << 32n) + BigInt(i)),
  int32: (below) => Float64Array.from({ length: COUNT }, (_, i) => 4096 * i + below(4096)),
  string: (below) => Array.from({ length: COUNT }, (_, i) => `${below(1e6)}-${i}`),
};

test.each([
  [['int64'], COUNT],
  [['int64'], 4000],
  [['int64', 'int32'], COUNT],
  [['string'], COUNT],
])('keys of %j keep their own slots, looked up %i at a time', (types, batch) => {
  const below = randomFrom(1);
  const chunks = types.map((type) => new Chunk(COLUMNS[type](below)));
  const index = new KeyIndex(types.map((type) => ({ name: type, type })));
  for (const action of ['assign', 'find']) {
    const slots = new Int32Array(COUNT);
    for (let start = 0; start < COUNT; start += batch) {
      const keys = chunks.map((chunk) => chunk.slice(start, start + batch));
      index[action](keys, batch, slots.subarray(start));
    }
    expect(slots.findIndex((slot, row) => slot !== row)).toBe(-1);
  }
});
