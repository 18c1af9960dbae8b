import {
  Chunk,
  ChunkBuffer,
  ChunkPool,
  chunkPool,
  chunkSize,
  ResettableChunk,
  withChunkSize,
  WritableChunk,
} from '@tickframe/chunk';
import { expect, test } from 'vitest';
import { KINDS, randomChunk, SAMPLES, seeded, writableCopy } from './random-chunks.js';

const invalid = expect.objectContaining({ code: 'INVALID_ARGUMENT' });

test.each(KINDS)('a writable %s chunk follows an array through overlapping writes', (kind) => {
  const random = seeded(1);
  const { below, pick } = random;
  const chunk = writableCopy(randomChunk(kind, 20, random).chunk);
  const model = chunk.toArray();
  for (let step = 0; step < 400; step++) {
    const [start, end] = [below(21), below(21)].sort((a, b) => a - b);
    const at = below(21 - (end - start));
    const value = pick([...SAMPLES[kind], null]);
    const item = value === null ? null : (chunk.dictionary?.entries.indexOf(value) ?? value);
    const [copy, copied] = [writableCopy(chunk), [...model]];
    const action = below(5);
    if (action === 0) {
      chunk.fill(item, start, end);
      model.fill(value, start, end);
    } else if (action === 1) {
      chunk.set(at % 20, item);
      model[at % 20] = value;
    } else if (action === 2) {
      const other = randomChunk(kind, 20, random);
      chunk.copyFrom(other.chunk, start, end, at);
      model.splice(at, end - start, ...other.values.slice(start, end));
    } else {
      if (action === 3) chunk.copyFrom(chunk, start, end, at);
      else chunk.copyFrom(chunk.slice(start, end), 0, end - start, at);
      model.copyWithin(at, start, end);
    }
    expect([chunk.toArray(), copy.toArray()]).toEqual([model, copied]);
    expect(chunk.slice(start - 10, end).toArray()).toEqual(model.slice(start - 10, end));
    expect(chunk.copyTo(['kept'], start, end, 1)).toEqual(['kept', ...model.slice(start, end)]);
  }
});

test('views share memory and know it', () => {
  const values = Float64Array.of(1, 2, 3, 4);
  const chunk = new Chunk(values);
  const view = new ResettableChunk().reset(values.subarray(2), 2);
  const others = [chunk, chunk.slice(0, 3), chunk.slice(0, 2), chunk.slice(3, 3), writableCopy(chunk), new Chunk([1])];
  expect(others.map((other) => view.isAliasOf(other))).toEqual([true, true, false, false, false, false]);
  chunk.copyTo(values.subarray(1), 0, 3);
  expect(view.toArray()).toEqual([2, 3]);
  expect([...view.halves]).toEqual([0, 0x40000000, 0, 0x40080000]);
  expect([view.reset(BigInt64Array.of(-2n), 1).lane, ...view.halves]).toEqual(['int64', -2, -1]);
});

test('copies and sizes out of range are refused', () => {
  const chunk = WritableChunk.from('object', ['a', 'b']);
  const misuses = [
    () => chunk.copyFrom(chunk, 0, 2, 1),
    () => chunk.copyTo([], 1, 3),
    () => chunk.resize(3),
    () => chunkPool.take('int32', -1),
    () => chunkPool.take('int32', NaN),
    () => withChunkSize(0, () => {}),
  ];
  for (const misuse of misuses) expect(misuse).toThrow(invalid);
  expect([withChunkSize(3, chunkSize), chunkSize()]).toEqual([3, 4096]);
});

test('a pool reuses chunks without their nulls or objects, and takes each back once', () => {
  const pool = new ChunkPool();
  const chunk = pool.take('object', 100).fill({});
  chunk.setNull(0);
  pool.give(chunk);
  for (const wrong of [chunk, new WritableChunk('object', 100)]) expect(() => pool.give(wrong)).toThrow(invalid);
  expect(pool.take('object', 128)).toBe(chunk);
  expect([chunk.size, chunk.nulls, chunk.objects.some(Boolean), pool.outstanding]).toEqual([128, null, false, 1]);
});

test('a buffer holds one chunk at a time', () => {
  const buffer = new ChunkBuffer();
  expect(buffer.ints(8)).toBe(buffer.ints(3));
  expect([buffer.take('int64', 70_000).size, chunkPool.outstanding]).toEqual([70_000, 1]);
  buffer.close();
  buffer.close();
  expect(chunkPool.outstanding).toBe(0);
});
