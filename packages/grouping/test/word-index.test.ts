import { ChunkBuffer, WritableChunk } from '@tickframe/chunk';
import { KeyIndex } from '@tickframe/grouping';
import { expect, test } from 'vitest';

/** A NaN whose bits are those under which the whole number 7 is filed. */
const [oddNaN] = new Float64Array(Int32Array.of(7, 0x7ff80001).buffer);
const EDGES = [0, -0, 7, -7, 7.5, 2 ** 31 - 1, 2 ** 31, -(2 ** 31), 2 ** 32 + 7, 5e-324, NaN, oddNaN, -Infinity];

test.each([[[]], [[null]]])(
  'numbers get slots in order of first appearance, a chunk at a time, beside %j',
  (extras) => {
    let state = 1;
    const below = (limit) => (state = (state * 48271) % 2147483647) % limit;
    const choices = [...EDGES, ...extras];
    const index = new KeyIndex([{ name: 'K', type: 'float64' }]);
    const model = new Map();
    const slots = new Int32Array(500);
    for (let round = 0; round < 20; round++) {
      const keys = Array.from(slots, () => (below(4) === 0 ? choices[below(choices.length)] : below(9000) / 2));
      const chunks = [WritableChunk.from('float64', keys)];
      index.find(chunks, keys.length, slots);
      expect([...slots]).toEqual(keys.map((key) => model.get(key) ?? -1));
      index.assign(chunks, keys.length, slots);
      expect([...slots]).toEqual(keys.map((key) => model.get(key) ?? model.set(key, model.size).size - 1));
      const read = index.readKeys(0, slots, keys.length, new ChunkBuffer()).toArray();
      expect(read).toEqual(keys.map((key) => (key === 0 ? 0 : key)));
    }
  },
);
