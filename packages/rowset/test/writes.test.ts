import { expect, test } from 'vitest';
import { MAX_KEY, RowSet } from '../src/index.js';
import { BASES, BLOCK, expectRanges, randomFlags, rangesOf, seeded, setOf, SPAN } from './model.js';

test.each(BASES)('writes agree with the model, and never show in a copy, from key %d', (base) => {
  const draw = seeded(base % 997);
  for (let round = 0; round < 10; round++) {
    const flags = round < 3 ? new Uint8Array(SPAN).fill(round & 1) : randomFlags(draw);
    let set = setOf(flags, base);
    for (let step = 0; step < 12; step++) {
      const before = rangesOf(flags, base);
      let copy = step % 3 === 0 ? set.copy() : null;
      if (copy !== null && draw(2) === 0) [set, copy] = [copy, set];
      const [count, maxLength] = [
        [1, 2 * BLOCK],
        [4, 5000],
        [60, 40],
        [3, 1],
        [400, 1],
      ][draw(5)];
      const [center, width] = [draw(4) * BLOCK, [8, 300, SPAN][draw(3)]];
      const bias = draw(3);
      for (let i = 0; i < count; i++) {
        const first = Math.max(0, Math.min(SPAN - 1, center - width + draw(2 * width)));
        const last = Math.min(SPAN - 1, first + draw(maxLength));
        const adds = draw(2) < bias;
        if (first < last) set[adds ? 'addRange' : 'deleteRange'](base + first, base + last);
        else if (adds) set.add(base + first);
        else if (set.delete(base + first) !== (flags[first] === 1)) expect.fail(`delete(${base + first}) is wrong`);
        flags.fill(adds ? 1 : 0, first, last + 1);
      }
      if (step % 6 === 5) set.compact();
      expectRanges(set, rangesOf(flags, base));
      if (copy !== null) expectRanges(copy, before);
    }
  }
});

test('vast ranges agree with a model that has a flag for each stretch between cuts', () => {
  const edges = [BLOCK, 2 * BLOCK, 5 * BLOCK, 2 ** 31, 2 ** 32, 2 ** 52, 2 ** 53 - BLOCK];
  const cuts = [
    0,
    1,
    2,
    ...edges.flatMap((edge) => [-900, -2, -1, 0, 1, 2, 3, 70].map((by) => edge + by)),
    MAX_KEY,
    2 ** 53,
  ];
  // Scattered keys that no write touches keep the set in blocks.
  const ballast = RowSet.from(Array.from({ length: 100 }, (_, i) => 2 ** 40 + 2 * i));
  const draw = seeded(4);
  const sides = [0, 1].map(() => ({ set: new RowSet(), flags: new Uint8Array(cuts.length - 1) }));
  for (let step = 0; step < 1500; step++) {
    const [{ set, flags }, other] = draw(2) === 0 ? sides : sides.toReversed();
    const start = draw(flags.length);
    const end = Math.min(flags.length, start + 1 + draw(draw(2) === 0 ? 3 : 30));
    const [name, keep] = [
      ['addRange', (flag, i) => flag | (i >= start && i < end)],
      ['deleteRange', (flag, i) => flag & !(i >= start && i < end)],
      ['retainRange', (flag, i) => flag & (i >= start && i < end)],
      ['addAll', (flag, i) => flag | other.flags[i]],
      ['deleteAll', (flag, i) => flag & !other.flags[i]],
      ['retain', (flag, i) => flag & other.flags[i]],
    ][draw(4) === 0 ? 2 + draw(4) : draw(2)];
    if (name.endsWith('Range')) set[name](cuts[start], cuts[end] - 1);
    else set[name](other.set);
    flags.set(flags.map(keep));
    const [ballastFirst, ballastLast] = [2 ** 40, 2 ** 40 + 200];
    set.deleteRange(ballastFirst, ballastLast).addAll(ballast).validate();
    const expected = rangesOf(flags, 0).flatMap(([from, to]) => {
      const [first, last] = [cuts[from], cuts[to + 1] - 1];
      const parts = [
        [first, Math.min(last, ballastFirst - 1)],
        [Math.max(first, ballastLast + 1), last],
      ];
      return parts.filter((part) => part[0] <= part[1]);
    });
    expectRanges(set.difference(ballast), expected);
  }
});

test('storage shrinks again as keys go or gaps close', () => {
  const scattered = () => RowSet.from(Array.from({ length: 50000 }, (_, i) => 2 * i));
  const oneRange = RowSet.range(0, 9).bytesUsed;
  expect(scattered().bytesUsed).toBeGreaterThan(2 * 8192);
  const filled = scattered();
  for (let key = 1; key < 2 * BLOCK; key++) filled.add(key);
  expect(filled.bytesUsed).toBe(oneRange);
  const thinned = scattered();
  for (let key = 0; key < 99000; key += 2) thinned.delete(key);
  expect(thinned.bytesUsed).toBeLessThan(3000);
  expect(thinned.deleteRange(99002, MAX_KEY).bytesUsed).toBe(oneRange);
});

test('compact finds the runs in a bitmap, and blocks for a long list', () => {
  const set = RowSet.from(Array.from({ length: 30000 }, (_, i) => 2 * i)).addRange(0, 59990);
  expect(set.bytesUsed).toBeGreaterThan(8192);
  expect(set.compact().bytesUsed).toBeLessThan(300);
  const list = RowSet.from(Array.from({ length: 2000 }, (_, i) => 2 * i));
  expect(list.copy().compact().bytesUsed).toBeLessThan(list.bytesUsed / 4);
});

test('a block with one key, two keys or one range has no array', () => {
  const set = new RowSet();
  for (let i = 0; i < 300; i += 3) {
    set
      .add(i * BLOCK)
      .add((i + 1) * BLOCK)
      .add((i + 1) * BLOCK + 9)
      .addRange((i + 2) * BLOCK + 5, (i + 2) * BLOCK + 9000);
  }
  expect(set.bytesUsed / 300).toBeLessThan(80);
});

test('validate notices a broken set', () => {
  const set = RowSet.from(Array.from({ length: 30000 }, (_, i) => 2 * i));
  set.validate();
  RowSet.formOf(set).containers[0].words[3] = 0;
  expect(() => set.validate()).toThrow(/corrupt/);
});

test.each(BASES)('lists of short runs fill bitmaps up, and leave copies alone, from key %d', (base) => {
  const draw = seeded(base % 977);
  const flags = new Uint8Array(SPAN);
  const set = new RowSet();
  for (let round = 0; round < 120; round++) {
    const added = new Uint8Array(SPAN);
    // The last rounds close every gap of the middle block.
    const isClosing = round >= 100;
    for (let run = 0, at = isClosing ? BLOCK - 50 : draw(SPAN); run < 1500 && at < SPAN; run++) {
      if (isClosing && (at = flags.indexOf(0, at)) < 0) break;
      const end = at + 1 + draw(isClosing || run % 100 === 0 ? 90 : 3);
      added.fill(1, at, end);
      flags.fill(1, at, end);
      at = end + 1 + draw(8);
    }
    const copy = round % 10 === 0 ? set.copy() : null;
    const before = copy && [...copy.ranges()];
    set.addAll(setOf(added, base));
    if (copy !== null) expectRanges(copy, before);
    if (round % 10 === 9) expectRanges(set, rangesOf(flags, base));
  }
  expect(set.hasRange(base + BLOCK, base + 2 * BLOCK - 1)).toBe(true);
});
