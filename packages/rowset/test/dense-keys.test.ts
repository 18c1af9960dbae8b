// A builder takes ascending keys as a mask where 64 or more of them lie close together, in windows of 65,536.
import { RowSequence, SequentialBuilder } from '@tickframe/rowset';
import { expect, test } from 'vitest';

const randomFrom = (state) => (limit) => (state = (state * 48271) % 2147483647) % limit;
const sequenceOf = (keys) => new RowSequence().setKeys(Float64Array.from(keys), keys.length);

const GAPS = {
  'that are nearly consecutive': (below) => (below(50) === 0 ? 2 : 1),
  'that are a few apart': (below) => 1 + below(70),
  'that are just too far apart for a mask': (below) => 250 + below(14),
  'in clusters': (below) => (below(100) === 0 ? [65_535, 65_536, 2 ** 32][below(3)] : 1 + below(3)),
};

test.each(Object.keys(GAPS))('keys %s are all kept, or just those of a mask', (name) => {
  const below = randomFrom(1);
  for (const [first, size] of [
    [0, 63],
    [31, 64],
    [65_530, 5000],
    [2 ** 32 - 100, 70_000],
    [2 ** 52 + 7, 1000],
  ]) {
    let key = first;
    const keys = Array.from({ length: size }, (_, i) => (i === 0 ? key : (key += GAPS[name](below))));
    const all = new SequentialBuilder().appendSequence(sequenceOf(keys)).append(key + 1);
    expect(all.build().toArray().join()).toBe([...keys, key + 1].join());
    const mask = Int32Array.from(
      { length: (size + 31) >> 5 },
      () => [0, -1, below(2 ** 31) << 1, below(2 ** 31)][below(4)],
    );
    const masked = new SequentialBuilder().appendMasked(sequenceOf(keys), mask).build();
    expect(masked.toArray().join()).toBe(keys.filter((_, i) => (mask[i >> 5] >>> i) & 1).join());
  }
});

test.each([
  ['a repeat', (keys) => keys.with(150, keys[149]), 'OUT_OF_ORDER'],
  ['a step back', (keys) => keys.with(150, 1001), 'OUT_OF_ORDER'],
  ['a leap ahead', (keys) => keys.with(20, 2 ** 32 + keys[20]), 'OUT_OF_ORDER'],
  ['a start before the last key', (keys) => keys.with(0, 900), 'OUT_OF_ORDER'],
  ['a fraction', (keys) => keys.with(150, keys[150] + 0.5), 'INVALID_KEY'],
  ['fractions throughout', (keys) => keys.map((key) => key + 0.5), 'INVALID_KEY'],
  ['NaN', (keys) => keys.with(199, NaN), 'INVALID_KEY'],
])('%s among close keys is refused', (_, spoil, code) => {
  const keys = spoil(Array.from({ length: 200 }, (_, i) => 1000 + 2 * i));
  expect(() => new SequentialBuilder().append(950).appendSequence(sequenceOf(keys))).toThrow(
    expect.objectContaining({ code }),
  );
});
