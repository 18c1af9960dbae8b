import { expect, test } from 'vitest';
import { RandomBuilder, RowSequence, SequentialBuilder } from '../src/index.js';
import { BASES, codeOf, expectRanges, expectSame, keysOf, randomFlags, rangesOf, seeded, SPAN } from './model.js';

test.each(BASES)('a sequential builder takes flagged ranges and keys from key %d', (base) => {
  const draw = seeded(base % 983);
  const builder = new SequentialBuilder();
  for (let round = 0; round < 10; round++) {
    const flags = randomFlags(draw);
    for (let start = 0, size; start < SPAN; start += size) {
      size = Math.min(SPAN - start, 1 + draw([40, 5000, 80000][draw(round % 2 ? 3 : 2)]));
      const part = flags.subarray(start, start + size);
      const sequence = new RowSequence().setRange(base + start, size);
      const way = draw(5);
      if (way === 0) sequence.setKeys(sequence.keys, size);
      if (way > 1 || way === 0) builder.appendSequence(sequence, Int32Array.from(part));
      else for (const [first, last] of rangesOf(part, base + start)) builder.appendRange(first, last);
    }
    expectRanges(builder.build(), rangesOf(flags, base));
  }
});

test('a sequential builder refuses keys out of order, and keeps what it had', () => {
  const builder = new SequentialBuilder().appendSequence(new RowSequence().setRange(4, 4), Int32Array.of(0, 1, 0, 0));
  expect(codeOf(() => builder.append(5))).toBe('OUT_OF_ORDER');
  expect(codeOf(() => builder.appendSequence(RowSequence.of(6, 7), Int32Array.of(1)))).toBe('INVALID_ARGUMENT');
  expect(builder.append(6).build().toArray()).toEqual([5, 6]);
  expect(builder.append(0).build().toArray()).toEqual([0]);
});

test('a random builder sorts keys however they are spread', () => {
  const draw = seeded(5);
  const builder = new RandomBuilder();
  const spreads = [() => draw(50), () => draw(1e6), () => 2 ** 53 - 1 - draw(2 ** 53), () => 2 ** draw(53) + draw(99)];
  for (const count of [0, 1, 10, 33, 1000, 20000, 100]) {
    for (const spread of spreads) {
      const keys = Array.from({ length: count }, spread);
      for (const key of keys) builder.add(key);
      const set = builder.build();
      set.validate();
      expectSame(
        set.toArray(),
        [...new Set(keys)].sort((a, b) => a - b),
      );
    }
  }
});

test.each(BASES)('a random builder unites overlapping ranges and keys from key %d', (base) => {
  const draw = seeded(base % 977);
  const builder = new RandomBuilder();
  for (const count of [3, 200, 9000]) {
    const flags = new Uint8Array(SPAN);
    for (let i = 0; i < count; i++) {
      const first = draw(SPAN);
      const last = i % 3 === 0 ? first : Math.min(SPAN - 1, first + draw((2 * SPAN) / count));
      if (first === last) builder.add(base + first);
      else builder.addRange(base + first, base + last);
      flags.fill(1, first, last + 1);
    }
    expectSame(builder.build().toArray(), keysOf(flags, base));
  }
});

test('appendMasked takes the keys whose bits are set, and ignores bits beyond the sequence', () => {
  const mask = Int32Array.of(0b101, -1);
  const build = (sequence) => new SequentialBuilder().appendMasked(sequence, mask).build().toArray();
  expect(build(new RowSequence().setRange(65_530, 34))).toEqual([65_530, 65_532, 65_562, 65_563]);
  expect(build(RowSequence.of(4, 9))).toEqual([4]);
  expect(() => build(new RowSequence().setRange(0, 65))).toThrow('65 keys need as many bits');
});

test.each([0, 32, 5])('masks that start at key %d of a word give the same keys in batches of any size', (offset) => {
  const draw = seeded(offset);
  const flags = Uint8Array.from({ length: SPAN - 4096 }, (_, i) => Number(draw(8) <= (i >> 14) % 8));
  const builder = new SequentialBuilder();
  for (let start = 0; start < flags.length; start += 4096) {
    const part = Int32Array.from(flags.subarray(start, start + 4096));
    builder.appendSequence(new RowSequence().setRange(offset + start, 4096), part);
  }
  const set = builder.build();
  expectRanges(set, rangesOf(flags, offset));
  for (const size of [3, 37, 4096]) {
    const keys = [];
    set.forEachSequence(size, (sequence) => keys.push(...sequence.keys.subarray(0, sequence.size)));
    expectSame(keys, keysOf(flags, offset));
  }
});
