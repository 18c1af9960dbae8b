// Streams of keys that take an index through each of its layouts, beside a map that says what it must answer.
import { ChunkBuffer, WritableChunk } from '@tickframe/chunk';
import { laneOf } from '@tickframe/column-source';
import { KeyIndex } from '@tickframe/grouping';
import { expect } from 'vitest';

export const randomFrom = (state) => (limit) => (state = (state * 48271) % 2147483647) % limit;

export const SEEDS = Array.from({ length: Number(process.env.BULK_SEEDS ?? 1) }, (_, seed) => seed + 1);

const scattered = (n) => Math.imul(n * n + n, 0x9e3779b1);
const among = (values) => (n) => values[n % values.length];
const decimal = (units, places) => `${units}`.padStart(places + 1, '0').replace(new RegExp(`(?=.{${places}}$)`), '.');

/** A type, and then the value that a number stands for in each act of the story. An act also has the values of those before it. */
export const COLUMNS = {
  'small integers that spread': ['int32', (n) => n % 100, (n) => -(n % 700), among([null]), scattered],
  'integers at the top of their range': [
    'int32',
    (n) => 2 ** 31 - 1 - (n % 90),
    () => 2 ** 31 - 200,
    (n) => (n % 3) - 2 ** 31,
  ],
  'steps that get finer': ['float64', (n) => 1000 * (n % 50), (n) => 250 * (n % 300), (n) => n % 9, (n) => n / 8],
  'words that get wider': [
    'float64',
    scattered,
    among([-0, 0]),
    among([NaN, Infinity, 2 ** 31, 5e-324]),
    among([null]),
  ],
  'doubles far from zero': ['float64', (n) => 1e15 - 40 + (n % 40), (n) => 1e15 + (n % 9), (n) => 2 ** 53 + 2 * n],
  'int64 across a carry': [
    'int64',
    (n) => 2n ** 60n + BigInt(n % 60),
    (n) => 2n ** 60n - BigInt(n % 90),
    (n) => 2n ** 60n + 2n ** 32n * BigInt(n % 5),
    (n) => BigInt(scattered(n)) << 32n,
  ],
  'int64 at both ends': [
    'int64',
    among([null]),
    (n) => 2n ** 63n - 1n - BigInt(n % 50),
    (n) => BigInt(n % 3) - 2n ** 63n,
  ],
  'decimals that outgrow scale and word': [
    'decimal',
    (n) => `${n % 30}`,
    (n) => decimal(10 * (n % 20) + 5, 1),
    (n) => decimal(10 * (n % 20) + 1, 22),
    (n) => (n % 9 === 0 ? null : `${n % 5000}.0000000000000001`),
  ],
  // Two of these fill an array, then a hashed cell, then nearly all of its 31 bits, and then no longer pack.
  'a range that grows': ['int32', (n) => n % 50, (n) => n, (n) => -(n % 9000), (n) => 5 * n],
  bools: ['bool', (n) => n % 2, among([null])],
  texts: ['string', (n) => `S${n % 9}`, among([null, '', '\ud800']), (n) => `${n}`.padStart(n % 70, 'x')],
};

export const STORIES = [
  ...Object.keys(COLUMNS).map((name) => [name]),
  ['a range that grows', 'a range that grows'],
  ['bools', 'small integers that spread'],
  ['texts', 'bools', 'int64 at both ends'],
  ['decimals that outgrow scale and word', 'steps that get finer'],
].map((names) => [names.join(', '), names.map((name) => COLUMNS[name])]);

/** Looks keys up in an index and in a map, and fails as soon as they disagree. */
export class CheckedIndex {
  held = new Map();
  keys = new Map();
  peak = 0;

  constructor(types) {
    this.types = types;
    this.index = new KeyIndex(types.map((type, i) => ({ name: `K${i}`, type })));
  }

  /** `columns` has an array of values for each key column. */
  lookUp(columns, create) {
    const { index, held, keys } = this;
    const { length } = columns[0];
    const slots = new Int32Array(length);
    const chunks = columns.map((values, i) => WritableChunk.from(laneOf(this.types[i]), values));
    index[create ? 'assign' : 'find'](chunks, length, slots);
    for (let i = 0; i < length; i++) {
      const key = columns.map((values) => (values[i] === 0 ? 0 : values[i]));
      const text = key.length === 1 ? key[0] : key.map(String).join('|');
      if (create && !held.has(text)) {
        // A released slot may come back in any order. Otherwise they count up.
        const isRight =
          held.size === this.peak ? slots[i] === this.peak++ : slots[i] < this.peak && !keys.has(slots[i]);
        if (!isRight || slots[i] < 0) expect.fail(`The new key ${key} got slot ${slots[i]}, of ${this.peak}`);
        held.set(text, slots[i]);
        keys.set(slots[i], { key, text });
      }
      if (slots[i] !== (held.get(text) ?? -1)) expect(slots[i], `The slot of ${key}`).toBe(held.get(text) ?? -1);
    }
    expect(index.slotLimit).toBe(this.peak);
  }

  release(isGoing) {
    for (const [slot, { text }] of this.keys) {
      if (!isGoing(slot)) continue;
      this.index.release(slot);
      this.keys.delete(slot);
      this.held.delete(text);
    }
  }

  checkKeys() {
    const slots = Int32Array.from(this.keys.keys());
    const buffer = new ChunkBuffer();
    this.types.forEach((_, column) => {
      const read = this.index.readKeys(column, slots, slots.length, buffer).toArray();
      const at = slots.findIndex((slot, i) => !Object.is(read[i], this.keys.get(slot).key[column]));
      if (at >= 0) expect(read[at]).toBe(this.keys.get(slots[at]).key[column]);
    });
    buffer.close();
  }
}

function keysOf(columns, size, below, actAt) {
  const valueOf = (acts, act) => acts[Math.min(acts.length - 1, below(2) === 0 ? act : below(act + 1))](below(30_000));
  return columns.map(([, ...acts]) => Array.from({ length: size }, (_, row) => valueOf(acts, actAt(row))));
}

/** Every act passes within one call, which is large enough to move a hash table to WebAssembly memory. */
export function checkLoad(columns, seed) {
  const below = randomFrom(seed);
  const checked = new CheckedIndex(columns.map(([type]) => type));
  const keys = (size, actAt) => keysOf(columns, size, below, actAt);
  checked.lookUp(
    keys(33_000, (row) => Math.floor(row / 8300)),
    true,
  );
  checked.checkKeys();
  checked.release(() => below(3) === 0);
  checked.lookUp(
    keys(33_000, () => 3),
    seed % 2 === columns.length % 2,
  );
  checked.lookUp(
    keys(200, () => 3),
    true,
  );
  checked.checkKeys();
}

/** The acts come one after another, in chunks on both sides of the size at which packing turns to WebAssembly. */
export function checkStream(columns, seed) {
  const below = randomFrom(seed);
  const checked = new CheckedIndex(columns.map(([type]) => type));
  for (let step = 0; step < 48; step++) {
    const act = Math.floor(step / 12);
    const size = [1, 3, 127, 129, 1030][below(5)];
    // A search meets the next act's keys before any of them has a slot.
    checked.lookUp(
      keysOf(columns, size, below, () => act + (step % 12 > 9 ? 1 : 0)),
      false,
    );
    checked.lookUp(
      keysOf(columns, size, below, () => act),
      true,
    );
    checked.checkKeys();
    if (below(4) === 0) checked.release(below(5) === 0 ? () => true : () => below(2) === 0);
  }
}
