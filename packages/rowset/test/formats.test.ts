import { readFileSync } from 'node:fs';
import { RoaringBitmap32 } from 'roaring-wasm';
import { expect, test } from 'vitest';
import { RowSet } from '../src/index.js';
import {
  BASES,
  BLOCK,
  codeOf,
  expectRanges,
  expectSame,
  goldenSet,
  randomFlags,
  rangesOf,
  seeded,
  setOf,
} from './model.js';

const fixture = (name) => new Uint8Array(readFileSync(new URL(`fixtures/${name}`, import.meta.url)));
const words = (...values) => Buffer.from(Uint32Array.from(values).buffer);

/** CRoaring's bitmap for each 2³² keys, by their high half. */
function bucketsOf(set, optimize) {
  const buckets = new Map();
  for (const key of set) {
    const high = Math.floor(key / 2 ** 32);
    if (!buckets.has(high)) buckets.set(high, []);
    buckets.get(high).push(key % 2 ** 32);
  }
  return [...buckets].map(([high, keys]) => {
    const bitmap = new RoaringBitmap32(keys);
    if (optimize) bitmap.runOptimize();
    return { high, keys, bytes: bitmap.serialize('portable') };
  });
}

test.each(BASES)('both formats keep every key from key %d', (base) => {
  const draw = seeded(base % 971);
  for (let round = 0; round < 8; round++) {
    const flags = randomFlags(draw);
    const set = setOf(flags, base);
    expectRanges(RowSet.deserialize(set.serialize()), rangesOf(flags, base));
    expectRanges(RowSet.fromRoaring(set.toRoaring()), rangesOf(flags, base));
    expectSame(set.copy().compact().serialize(), set.serialize());
  }
});

test('CRoaring reads what we write, and we read what it writes', () => {
  const draw = seeded(6);
  const sets = BASES.flatMap((base) => [setOf(randomFlags(draw), base), setOf(randomFlags(draw), base)]);
  for (const set of [new RowSet(), goldenSet(), sets[0].union(sets[2]).addRange(9 * BLOCK, 15 * BLOCK), ...sets]) {
    for (const optimize of [false, true]) {
      const buckets = bucketsOf(set, optimize);
      const theirs = Buffer.concat([
        words(buckets.length, 0),
        ...buckets.flatMap(({ high, bytes }) => [words(high), bytes]),
      ]);
      expectRanges(RowSet.fromRoaring(theirs), [...set.ranges()]);
      for (const { keys, bytes } of buckets) expectSame(RowSet.fromRoaring(bytes).toArray(), keys);
    }
    let ours = Buffer.from(set.toRoaring());
    const buckets = bucketsOf(set, false);
    expect(ours.readBigUInt64LE(0)).toBe(BigInt(buckets.length));
    ours = ours.subarray(8);
    for (const { high, keys } of buckets) {
      expect(ours.readUInt32LE(0)).toBe(high);
      const bitmap = RoaringBitmap32.deserialize(ours.subarray(4), 'portable');
      expectSame(bitmap.toArray(), keys);
      ours = ours.subarray(4 + bitmap.getSerializationSizeInBytes('portable'));
    }
    expect(ours.length).toBe(0);
  }
  expect(RowSet.fromRoaring(new RoaringBitmap32().serialize('portable')).size).toBe(0);
});

test.each([12346, 12347])('a count of %d buckets is not taken for a cookie', (count) => {
  const set = RowSet.from(Array.from({ length: count }, (_, i) => i * 2 ** 32));
  expect(RowSet.fromRoaring(set.toRoaring()).equals(set)).toBe(true);
});

test('the golden files open, and are still what is written', () => {
  const set = goldenSet();
  expectRanges(RowSet.deserialize(fixture('version-1.rowset')), [...set.ranges()]);
  expectRanges(RowSet.fromRoaring(fixture('portable-64.roaring')), [...set.ranges()]);
  expectSame(set.serialize(), fixture('version-1.rowset'));
  expectSame(set.toRoaring(), fixture('portable-64.roaring'));
});

test('bad bytes are refused with the reason', () => {
  const native =
    (...body) =>
    () =>
      RowSet.deserialize(Buffer.concat([Buffer.from('TFRS'), Buffer.from(body)]));
  const top = [0x80, 0x80, 0x80, 0x80, 0x80, 0x80, 0x80, 0x10];
  expect(native(1, 1, ...top)().toArray()).toEqual([2 ** 53 - 1]);
  expect(native(1, 2, ...top, 1)).toThrow('above 2^53-1');
  expect(native(1, 1, 0x81, ...top.slice(1))).toThrow('too large');
  expect(native(1, 2, 5, 0, 9)).toThrow('more keys than it says');
  expect(native(1, 1, 5, 5)).toThrow('bytes follow');
  expect(codeOf(native(2, 0))).toBe('UNSUPPORTED');
  expect(codeOf(() => RowSet.deserialize('TFRS'))).toBe('INVALID_ARGUMENT');
  expect(() => RowSet.fromRoaring(words(12346, 2 ** 32 - 1))).toThrow('cut short');
  expect(() => RowSet.fromRoaring(words(12346, 1, BLOCK, 16, 5 * BLOCK + 9))).toThrow('out of order');
  const tooHigh = Buffer.from(RowSet.of(1).toRoaring());
  tooHigh.writeUInt32LE(2 ** 21, 8);
  expect(() => RowSet.fromRoaring(tooHigh)).toThrow('above 2^53-1');
});

test.each([
  ['serialize', 'deserialize'],
  ['toRoaring', 'fromRoaring'],
])('mutated output of %s is refused, or gives a valid set of a size that fits it', (write, read) => {
  const draw = seeded(7);
  const small = goldenSet().deleteRange(BLOCK + 50, 2 * BLOCK - 1);
  let refused = 0;
  for (const [set, rounds] of [
    [small, 4000],
    [goldenSet(), 150],
  ]) {
    const valid = set[write]();
    for (let length = 0; length < valid.length; length += length < 300 ? 1 : 97) {
      expect(codeOf(() => RowSet[read](valid.subarray(0, length)))).toBe('MALFORMED_INPUT');
    }
    for (let round = 0; round < rounds; round++) {
      const bytes = [...valid];
      for (let edits = 1 + draw(3); edits > 0; edits--) {
        const at = draw(2) === 0 ? draw(Math.min(120, bytes.length)) : draw(bytes.length);
        const fresh = [[0], [0xff], [draw(256)], [bytes[at] ^ (1 << draw(8))], [], [bytes[at], draw(256)]][draw(6)];
        bytes.splice(at, 1, ...fresh);
      }
      let result;
      const code = codeOf(() => (result = RowSet[read](Uint8Array.from(bytes))));
      if (code === undefined) {
        expect(result.bytesUsed).toBeLessThan(200 + 64 * bytes.length);
        result.validate();
      } else {
        expect(['MALFORMED_INPUT', 'UNSUPPORTED']).toContain(code);
        refused++;
      }
    }
  }
  expect(refused).toBeGreaterThan(2000);
});
