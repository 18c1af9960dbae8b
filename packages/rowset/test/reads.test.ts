import { describe, expect, test } from 'vitest';
import { RowCursor, RowSequence, RowSequenceReader, RowSet } from '../src/index.js';
import {
  BASES,
  BLOCK,
  codeOf,
  expectRanges,
  expectSame,
  keysOf,
  randomFlags,
  rangesOf,
  seeded,
  setOf,
  SPAN,
} from './model.js';

const listOf = (sequence) => Array.from(sequence.keys.subarray(0, sequence.size));

function drain(next) {
  const items = [];
  for (let item = next(); item !== undefined; item = next()) items.push(item);
  return items;
}

describe.each(BASES)('from key %d', (base) => {
  const draw = seeded(base % 991);
  const cases = Array.from({ length: 6 }, (_, round) => {
    const flags = round === 0 ? new Uint8Array(SPAN).fill(1, 70, 900) : randomFlags(draw);
    const ranks = new Int32Array(SPAN + 1);
    for (let i = 0; i < SPAN; i++) ranks[i + 1] = ranks[i] + flags[i];
    const set = setOf(flags, base);
    return { flags, ranks, keys: keysOf(flags, base), set: round % 2 === 0 ? set : set.compact() };
  });

  test('questions about keys and positions agree with the model', () => {
    for (const { flags, ranks, keys, set } of cases) {
      expect([set.size, set.first, set.last]).toEqual([keys.length, keys[0], keys.at(-1)]);
      expect(set.rangeCount).toBe(rangesOf(flags, base).length);
      for (let i = 0; i < 400; i++) {
        const near = i % 2 === 0 ? draw(4) * BLOCK : (keys[draw(keys.length)] ?? base) - base;
        const from = Math.max(0, Math.min(SPAN - 1, near - 3 + draw(i % 3 === 0 ? 5000 : 6)));
        const to = Math.min(SPAN - 1, from + draw([3, 100, 3000, SPAN][draw(4)]));
        const [first, last, rank, count] = [base + from, base + to, ranks[from], ranks[to + 1] - ranks[from]];
        const position = draw(2 * keys.length + 4) - keys.length - 2;
        expectSame(
          [set.has(first), set.find(first), set.ceiling(first), set.floor(first), set.at(position)],
          [flags[from] === 1, flags[from] ? rank : -rank - 1, keys[rank], keys[ranks[from + 1] - 1], keys.at(position)],
        );
        expectSame(
          [set.countRange(first, last), set.hasRange(first, last), set.overlapsRange(first, last)],
          [count, count === to - from + 1, count > 0],
        );
        if (i % 40 > 1) continue;
        const within = rangesOf(flags.subarray(from, to + 1), first);
        const visited = [];
        set.forEachRange((...range) => void visited.push(...range), first, last);
        expectSame(visited, within.flat());
        expectRanges(set.between(first, last), within);
        expectRanges(set.slice(rank, rank + count), within);
      }
    }
  });

  test('invert and atPositions undo each other', () => {
    for (const { ranks, keys, set } of cases) {
      const some = set.intersection(setOf(randomFlags(draw), base));
      const positions = some.toArray().map((key) => ranks[key - base]);
      expectSame(set.invert(some).toArray(), positions);
      const maxPosition = draw(keys.length);
      expectSame(
        set.invert(some, maxPosition).toArray(),
        positions.filter((position) => position <= maxPosition),
      );
      expectRanges(set.atPositions(RowSet.from(positions).addRange(keys.length, 2 ** 40)), [...some.ranges()]);
    }
  });

  test('shifts agree with the model', () => {
    for (const { flags, set } of cases) {
      for (const distance of [1, 77777, 2 * BLOCK]) {
        const delta = base === 0 ? distance : -distance;
        const moved = set.shift(delta);
        expectRanges(moved, rangesOf(flags, base + delta));
        expect(moved.shiftInPlace(-delta).equals(set)).toBe(true);
      }
    }
  });

  test('every way to walk gives the keys in order', () => {
    for (const { keys, set } of cases) {
      expectSame([...set], keys);
      const walked = [];
      set.forEachSequence(7 + draw(5000), (sequence, position) => {
        expectSame([position], [walked.length]);
        walked.push(...listOf(sequence));
      });
      expectSame(walked, keys);
      const reader = new RowSequenceReader(set);
      for (let position = 0; reader.hasMore;) {
        const [bound, maxSize] = [keys[position] + draw(9000) - 5, 1 + draw(6000)];
        const expected = keys.slice(position, position + maxSize).filter((key) => key <= bound);
        expectSame(listOf(reader.nextThrough(bound, maxSize)), expected);
        expect(reader.position).toBe((position += expected.length));
      }
      expect([reader.position, reader.next(5).size]).toEqual([keys.length, 0]);
    }
  });

  test.each([false, true])('a cursor steps and seeks, reverse: %s', (reverse) => {
    for (const { flags, keys, set } of cases) {
      const ranges = new RowCursor(set, { reverse });
      const walked = drain(() => ranges.nextRange());
      expectSame((reverse ? walked.reverse() : walked).flat(), rangesOf(flags, base).flat());
      const order = reverse ? keys.toReversed() : keys;
      const cursor = new RowCursor(set, { reverse });
      for (let at = draw(50); at < order.length; at += 1 + draw(order.length / 20)) {
        const target = order[at];
        const found = draw(2)
          ? cursor.advanceTo(target)
          : cursor.search((key) => (reverse ? target - key : key - target));
        expect([found, cursor.advanceTo(order[0]), cursor.key, cursor.next()]).toEqual([
          target,
          target,
          target,
          order[++at],
        ]);
      }
      expect([cursor.search(() => -1), cursor.key, cursor.next()]).toEqual([undefined, undefined, undefined]);
    }
  });
});

test('a range visitor can stop the walk', () => {
  for (const count of [5, 5000]) {
    const set = RowSet.from(Array.from({ length: count }, (_, i) => i * (BLOCK / 2) + BLOCK / 2 - 1));
    for (const stopAt of [1, 2, 3]) {
      let seen = 0;
      expect([set.forEachRange(() => ++seen < stopAt), seen]).toEqual([false, stopAt]);
    }
  }
});

test('cursors and readers follow writes between steps', () => {
  const set = RowSet.of(1, 2, 3, 9);
  const [cursor, reader] = [new RowCursor(set), new RowSequenceReader(set)];
  expect([cursor.next(), listOf(reader.next(1))]).toEqual([1, [1]]);
  set.deleteRange(1, 2).add(5);
  expect(drain(() => cursor.next())).toEqual([3, 5, 9]);
  expect([reader.advanceTo(4), reader.advanceTo(0), listOf(reader.next(9))]).toEqual([true, true, [5, 9]]);
  expect(reader.advanceTo(Infinity)).toBe(false);
});

test('a sequence fills a buffer with keys or ranges, and refuses one too short', () => {
  const out = new Float64Array(6);
  expect([RowSequence.of(1, 2, 3, 7).fillKeys(out, 1), ...out]).toEqual([4, 0, 1, 2, 3, 7, 0]);
  expect([RowSequence.of(1, 2, 3, 7).fillRanges(out, 2), ...out]).toEqual([2, 0, 1, 1, 3, 7, 7]);
  expect([new RowSequence().setRange(5, 2 ** 40).fillRanges(out), out[0], out[1]]).toEqual([1, 5, 2 ** 40 + 4]);
  expect(codeOf(() => RowSequence.of(1, 2).fillKeys(out, 5))).toBe('INVALID_ARGUMENT');
  expect(codeOf(() => RowSequence.of(1, 3, 5, 7).fillRanges(out))).toBe('INVALID_ARGUMENT');
});
