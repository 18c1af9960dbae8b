import {
  Chunk,
  chunkPool,
  compact,
  findRuns,
  flagEqual,
  gather,
  hashRows,
  refineOrder,
  scatter,
  sortChunk,
  sortPositions,
  WritableChunk,
} from '@tickframe/chunk';
import { flagChanges } from '@tickframe/chunk/internal';
import { afterEach, expect, test } from 'vitest';
import { KINDS, randomChunk, seeded, writableCopy } from './random-chunks.js';

const TEXT_KINDS = ['object', 'coded', 'recoded'];
const PAIRS = KINDS.flatMap((a) => (TEXT_KINDS.includes(a) ? TEXT_KINDS : [a]).map((b) => [a, b]));
const SIZES = [0, 1, 2, 3, 9, 41, 130];

const sameKey = (a, b) => a === b || Object.is(a, b);
const tier = (value) => (value === null ? 0 : Number.isNaN(value) ? 2 : 1);
const compare = (a, b) => Math.sign(tier(a) - tier(b)) || (a < b ? -1 : a > b ? 1 : 0);
const at = (values, positions) => (positions ? Array.from(positions, (position) => values[position]) : values);

function hashesOf(chunks, options?) {
  const hashes = new Int32Array(chunks[0].size).fill(9);
  chunks.forEach((chunk, i) => hashRows(chunk, hashes, { ...options, combine: i > 0 }));
  return [...hashes];
}

afterEach(() => expect(chunkPool.outstanding).toBe(0));

test.each(PAIRS)('comparing %s with %s equals comparing their values', (leftKind, rightKind) => {
  const random = seeded(1);
  for (let round = 0; round < 150; round++) {
    const size = random.pick(SIZES);
    const [a, b] = [leftKind, rightKind].map((kind) => randomChunk(kind, size, random));
    const [left, right] = [0, 1].map(() =>
      random.below(2) ? random.ints(random.below(2 * size + 1), size) : undefined,
    );
    const [xs, ys] = [at(a.values, left), at(b.values, right)];
    const pairs = xs.slice(0, ys.length).map((x, i) => [x, ys[i]]);
    const before = random.ints(2 * size + 1, 2);
    const overlaid = (answers) => before.map((flag, i) => answers[i] ?? flag);

    const [not, exact, descending] = [0, 1, 2].map(() => random.below(2) === 1);
    const combine = random.pick(['set', 'and', 'or']);
    const passes = pairs.map(([x, y]) => Number((exact ? Object.is : sameKey)(x, y) !== not));
    const flags = before.slice();
    for (const target of [flags, null]) {
      expect(flagEqual(a.chunk, b.chunk, target, { left, right, not, exact, combine })).toBe(
        passes.filter(Boolean).length,
      );
    }
    expect(flags).toEqual(overlaid(passes.map((p, i) => ({ set: p, and: p & before[i], or: p | before[i] })[combine])));

    const changes = a.values.map((x, i) => (Object.is(x, b.values[i]) ? undefined : 1));
    flags.set(before);
    expect([flagChanges(a.chunk, b.chunk, flags), flags]).toEqual([changes.includes(1), overlaid(changes)]);

    flags.set(before);
    refineOrder(a.chunk, b.chunk, flags, { left, right, descending });
    expect(flags).toEqual(
      overlaid(pairs.map(([x, y], i) => before[i] || (descending ? compare(y, x) : compare(x, y)))),
    );

    const [leftHashes, rightHashes] = [hashesOf([a.chunk]), hashesOf([b.chunk])];
    expect(leftHashes.map((hash, i) => hash === rightHashes[i])).toEqual(
      a.values.map((x, i) => sameKey(x, b.values[i])),
    );
  }
});

test.each(KINDS)('moving the rows of %s equals moving its values', (kind) => {
  const random = seeded(2);
  for (let round = 0; round < 60; round++) {
    const size = random.pick(SIZES);
    const { chunk, values } = randomChunk(kind, size, random);
    const lane = chunk.dictionary !== null && random.below(2) ? 'object' : chunk.lane;
    const stale = (rows) => new WritableChunk(lane, rows).fill(null);
    const positions = random.ints(2 * size, size);
    expect(gather(chunk, positions, stale(2 * size)).toArray()).toEqual(at(values, positions));

    const spread = Object.assign(stale(2 * size), { dictionary: lane === 'object' ? null : chunk.dictionary });
    scatter(
      chunk,
      Int32Array.from(values, (_, i) => 2 * (size - i) - 1),
      spread,
    );
    expect(spread.toArray()).toEqual(values.flatMap((value) => [value, null]).reverse());

    const flags = random.ints(size, 2);
    const kept = values.filter((_, i) => flags[i]);
    const copy = writableCopy(chunk);
    expect([compact(chunk, flags, stale(size)).toArray(), compact(copy, flags, copy).toArray()]).toEqual([kept, kept]);
    expect(chunk.toArray()).toEqual(values);
  }
});

test.each(KINDS)('sorting %s is stable, and its runs are those of equal values', (kind) => {
  const random = seeded(3);
  for (const size of [...SIZES, ...SIZES, 5000]) {
    const [major, minor] = [kind, 'int32'].map((each) => randomChunk(each, size, random));
    const descending = random.below(2) === 1;
    const byMajor = (i, j) => (descending ? -1 : 1) * compare(major.values[i], major.values[j]);
    const rows = major.values.map((_, i) => i);
    const sorted = writableCopy(major.chunk);
    expect([...sortChunk(sorted, { descending })]).toEqual(rows.toSorted(byMajor));
    expect(sorted.toArray()).toEqual(at(major.values, rows.toSorted(byMajor)));

    const positions = Int32Array.from(rows);
    sortPositions(minor.chunk, positions);
    sortPositions(major.chunk, positions, { descending });
    const byBoth = (i, j) => byMajor(i, j) || compare(minor.values[i], minor.values[j]);
    expect([...positions]).toEqual(rows.toSorted(byBoth));

    const starts = new Int32Array(size + 1).fill(7);
    const count = findRuns([major.chunk, minor.chunk], starts, { positions });
    const expected = rows.filter((i) => i === 0 || byBoth(positions[i - 1], positions[i]) !== 0);
    expect([...starts.subarray(0, count + 1)]).toEqual([...expected, size]);
    expect(flagEqual(sorted, sorted.slice(1))).toBe(size - findRuns([sorted], starts));
  }
});

test('doubles that use all their bits sort as a comparator sorts them', () => {
  const { below } = seeded(4);
  const values = Float64Array.from({ length: 6000 }, () => (below(2001) - 1000) * (1 + below(1e9) * 2 ** -52));
  const chunk = writableCopy(new Chunk(values));
  sortChunk(chunk);
  expect(chunk.float64).toEqual(values.sort());
});

test('a comparator orders coded text too, ties included', () => {
  const chunk = new Chunk(Int32Array.of(1, 2, 3, 1), 4, null, { entries: [null, 'b', 'B', 'a'], generation: 0 });
  const compareFolded = (a, b) => compare(a.toLowerCase(), b.toLowerCase());
  expect([...sortChunk(writableCopy(chunk), { compare: compareFolded })]).toEqual([2, 0, 1, 3]);
});

test('lists compare and hash by content when asked, and by identity otherwise', () => {
  const shared = {};
  const a = WritableChunk.from('object', [[1, [NaN]], [new Date(5)], [shared], [0], null, [], [1, 2], [{}], [1]]);
  const b = WritableChunk.from('object', [
    [1, [NaN]],
    new Set([new Date(5)]),
    [shared],
    [-0],
    null,
    null,
    [2, 1],
    [{}],
    [1, 1],
  ]);
  const flags = new Int32Array(9);
  flagEqual(a, b, flags, { lists: true });
  expect([...flags]).toEqual([1, 1, 1, 1, 1, 0, 0, 0, 0]);
  expect([flagEqual(a, b), flagEqual(a, b, null, { lists: true, exact: true })]).toEqual([1, 4]);
  const theirs = hashesOf([b], { lists: true });
  expect(hashesOf([a], { lists: true }).map((hash, i) => Number(hash === theirs[i]))).toEqual([...flags]);
});

test('hashes of a grid of small keys spread evenly over buckets', () => {
  const columns = [(i) => i % 128, (i) => i >> 7].map(
    (of) => new Chunk(Float64Array.from({ length: 16384 }, (_, i) => of(i))),
  );
  const hashes = hashesOf(columns);
  const buckets = new Array(64).fill(0);
  for (const hash of hashes) buckets[hash & 63]++;
  expect(new Set(hashes).size).toBeGreaterThan(16380);
  expect(Math.max(...buckets)).toBeLessThan(330);
});
