import { Chunk, ChunkBuffer, WritableChunk } from '@tickframe/chunk';
import { laneOf } from '@tickframe/column-source';
import { KeyIndex } from '@tickframe/grouping';
import { expect, test } from 'vitest';

const CHOICES = {
  float64: [null, 0, -0, NaN, 1.5, Infinity],
  int64: [null, 0n, 2n ** 32n, -1n],
  string: [null, '', 'a', 'b'],
  bool: [null, 0, 1],
};

test.each([[['float64']], [['string', 'int64']], [['bool', 'float64', 'string']]])(
  'slots for %j follow a map through assigns and releases',
  (types) => {
    let state = 1;
    const below = (limit) => (state = (state * 48271) % 2147483647) % limit;
    const index = new KeyIndex(types.map((type) => ({ name: type, type })));
    const model = new Map();
    const slot = new Int32Array(1);
    let peak = 0;
    for (let step = 0; step < 3000; step++) {
      const key = types.map((type) => CHOICES[type][below(CHOICES[type].length)]);
      const name = key.map(String).join();
      const chunks = key.map((value, i) => WritableChunk.from(laneOf(types[i]), [value]));
      index.find(chunks, 1, slot);
      expect(slot[0]).toBe(model.get(name) ?? -1);
      if (model.delete(name)) {
        index.release(slot[0]);
        continue;
      }
      index.assign(chunks, 1, slot);
      expect([...model.values()]).not.toContain(slot[0]);
      peak = Math.max(peak, model.set(name, slot[0]).size);
      expect(types.map((_, i) => String(index.readKeys(i, slot, 1, new ChunkBuffer()).get(0))).join()).toBe(name);
    }
    expect(index.slotLimit).toBe(peak);
  },
);

test('a list cannot be a key', () => {
  expect(() => new KeyIndex([{ name: 'L', type: 'list' }])).toThrow(/"L" is a list/);
});

test.each(['another dictionary', 'plain text', 'find', 'release'])('a static index stays right after %s', (next) => {
  const coded = (entries, ...codes) =>
    new Chunk(Int32Array.from(codes), codes.length, null, { entries, generation: 0 });
  const index = new KeyIndex([{ name: 'K', type: 'string' }], { isStatic: true });
  const slotsOf = (method, chunk) => {
    const slots = new Int32Array(chunk.size);
    index[method]([chunk], chunk.size, slots);
    return [...slots];
  };
  const first = coded([null, 'a', 'b'], 2, 1, 2);
  expect(slotsOf('assign', first)).toEqual([0, 1, 0]);
  if (next === 'another dictionary') expect(slotsOf('assign', coded([null, 'b', 'c'], 2, 1))).toEqual([2, 0]);
  if (next === 'plain text') expect(slotsOf('assign', WritableChunk.from('object', ['a', 'c']))).toEqual([1, 2]);
  if (next === 'find') expect(slotsOf('find', coded([null, 'c', 'a'], 1, 2))).toEqual([-1, 1]);
  if (next === 'release') index.release(0);
  expect(slotsOf('assign', first)).toEqual([0, 1, 0]);
});
