// Past some thousands of values, text is looked up in batches.
import { Chunk, ChunkBuffer, WritableChunk } from '@tickframe/chunk';
import { hashOf, TextTable } from '@tickframe/chunk/internal';
import { KeyIndex } from '@tickframe/grouping';
import { expect, test } from 'vitest';

const randomFrom = (state) => (limit) => (state = (state * 48271) % 2147483647) % limit;

const KINDS = [
  (n) => `S${n}`,
  (n) => `é${n}€😀`,
  (n) => String.fromCharCode(n % 65536, n >> 16),
  (n) => `${n}`.padStart(62 + (n % 5), 'x'),
  (n) => `${'long '.repeat(30)}${n}`,
];
const ODD = [null, '', '\0', '\0\0'];
const textOf = (n) => (n < ODD.length ? ODD[n] : (KINDS[n % 7]?.(n) ?? `${n}`));

test.each([
  ['plain text', false],
  ['coded text', false],
  ['coded text', true],
  ['objects', false],
])('slots of %s follow a map through growth, releases and reuse (static: %s)', (form, isStatic) => {
  const below = randomFrom(1);
  const valueOf = form === 'objects' ? (n) => (n % 3 === 1 ? n : textOf(n)) : textOf;
  const dictionary = { entries: Array.from({ length: 90_000 }, (_, n) => textOf(n)), generation: 0 };
  const index = new KeyIndex([{ name: 'K', type: form === 'objects' ? 'object' : 'string' }], { isStatic });
  const model = new Map();
  const held = new Set();
  let peak = 0;
  for (let step = 0; step < 160; step++) {
    const size = [1, 255, 257, 3000, 9000][below(5)];
    // Some keys come many times in one chunk.
    const numbers = Array.from({ length: size }, () =>
      below(4) === 0 ? 40 * step * below(2) + below(20) : below(90_000),
    );
    const values = numbers.map(valueOf);
    const isCoded = form === 'coded text' && (step < 40 || step % 5 > 0);
    const chunk = isCoded
      ? new Chunk(Int32Array.from(numbers), size, null, dictionary)
      : WritableChunk.from('object', values);
    const slots = new Int32Array(size);
    const action = step < 40 ? 'assign' : ['assign', 'find', 'release'][below(3)];
    index[action === 'assign' ? 'assign' : 'find']([chunk], size, slots);
    const wanted = values.map((value, i) => {
      if (action === 'assign' && !model.has(value) && !held.has(slots[i]))
        held.add(model.set(value, slots[i]).get(value));
      return model.get(value) ?? -1;
    });
    expect(slots.join()).toBe(wanted.join());
    peak = Math.max(peak, model.size);
    if (action === 'assign') {
      const read = index.readKeys(0, slots, size, new ChunkBuffer());
      expect(values.findIndex((value, i) => read.get(i) !== value)).toBe(-1);
    } else if (action === 'release') {
      values.forEach((value, i) => model.delete(value) && held.delete(slots[i]) && index.release(slots[i]));
    }
  }
  expect(peak).toBeGreaterThan(40_000);
  expect(index.slotLimit).toBe(peak);
});

test.each([0, 20_000])('texts with the same hash stay apart, among %i others', (others) => {
  const below = randomFrom(2);
  const texts = [];
  const byHash = new Map();
  while (texts.length < 8) {
    const text = below(1e9).toString(36);
    const twin = byHash.get(hashOf(text)) ?? text;
    if (twin !== text && !texts.includes(text)) texts.push(twin, text);
    byHash.set(hashOf(text), text);
  }
  const table = new TextTable();
  for (let n = 0; n < others; n++) table.idOf(`other ${n}`, true);
  const found = () => {
    const ids = new Int32Array(8);
    table.lookUp(texts, null, null, 8, ids, false);
    return [...ids].map((id) => (id < 0 ? id : texts.indexOf(table.values[id])));
  };
  for (const at of [0, 2, 4, 6]) table.idOf(texts[at], true);
  expect(found()).toEqual([0, -1, 2, -1, 4, -1, 6, -1]);
  table.lookUp(texts, null, null, 8, new Int32Array(8), true);
  expect(found()).toEqual([0, 1, 2, 3, 4, 5, 6, 7]);
  for (const at of [0, 3, 4, 5]) table.delete(table.idOf(texts[at], false));
  expect(found()).toEqual([-1, 1, 2, -1, -1, -1, 6, 7]);
});
