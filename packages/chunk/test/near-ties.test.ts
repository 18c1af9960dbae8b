import { Chunk, sortPositions } from '@tickframe/chunk';
import { expect, test } from 'vitest';

// Values that share a high word, some equal and some not, in runs whose low words equal the next run's high word.
test.each([3, 40, 5000, 100_000])('doubles that tie on the high word sort stably, with %i high words', (highs) => {
  let state = highs;
  const below = (limit) => (state = (state * 48271) % 2147483647) % limit;
  const values = new Float64Array(20_000);
  const halves = new Int32Array(values.buffer);
  for (let i = 0; i < values.length; i++) {
    const high = 0x40000000 + below(highs);
    halves[2 * i + 1] = below(4) === 0 ? high | (1 << 31) : high;
    halves[2 * i] = high % 3 === 0 ? 7 : [0, -1, high + 1, (high + 1) | (1 << 31)][below(4)];
  }
  for (const descending of [false, true]) {
    const positions = Int32Array.from(values.keys());
    const expected = [...positions].sort((a, b) => (descending ? values[b] - values[a] : values[a] - values[b]));
    sortPositions(new Chunk(values), positions, { descending });
    expect(positions.join()).toBe(expected.join());
  }
});
