import { expect, test } from 'vitest';
import { BitmapContainer } from '../src/containers/bitmap-container.js';
import { plainKernel, simdKernel } from '../src/containers/word-kernel.js';
import { BlockList } from '../src/forms/block-list.js';
import { RowSet } from '../src/index.js';
import { DIFFERENCE, INTERSECTION, SYMMETRIC_DIFFERENCE, UNION } from '../src/operation.js';
import { BASES, BLOCK, expectRanges, expectSame, randomFlags, rangesOf, seeded, setOf, SHAPES } from './model.js';

const OPERATIONS = [
  { fresh: 'union', inPlace: 'addAll', code: UNION, keep: (a, b) => a | b },
  { fresh: 'intersection', inPlace: 'retain', code: INTERSECTION, keep: (a, b) => a & b },
  { fresh: 'difference', inPlace: 'deleteAll', code: DIFFERENCE, keep: (a, b) => a & ~b },
  { fresh: 'symmetricDifference', code: SYMMETRIC_DIFFERENCE, keep: (a, b) => a ^ b },
];

const asBlocks = (set) => (set.size === 0 ? set : RowSet.wrap(BlockList.from(RowSet.formOf(set))));

function checkPair(left, right, leftFlags, rightFlags, base) {
  const sizes = {};
  const [leftWords, rightWords] = [new Int32Array(leftFlags.buffer), new Int32Array(rightFlags.buffer)];
  for (const { fresh, inPlace, keep } of OPERATIONS) {
    const expected = rangesOf(new Uint8Array(leftWords.map((word, i) => keep(word, rightWords[i])).buffer), base);
    const result = left[fresh](right);
    expectRanges(result, expected);
    if (inPlace) expectRanges(left.copy()[inPlace](right), expected);
    sizes[fresh] = result.size;
    // A result may share containers with its inputs, and these writes must not reach them.
    for (let key = base + 5; key < base + leftFlags.length; key += BLOCK)
      result.add(key).deleteRange(key + 1, key + 9000);
  }
  expect([left.isSubsetOf(right), left.isDisjointFrom(right), left.equals(right)]).toEqual([
    sizes.difference === 0,
    sizes.intersection === 0,
    sizes.symmetricDifference === 0,
  ]);
  expect(left.intersection(right).isSubsetOf(right) && left.difference(right).isDisjointFrom(right)).toBe(true);
  expectRanges(left, rangesOf(leftFlags, base));
  expectRanges(right, rangesOf(rightFlags, base));
}

test('every pairing of container kinds agrees with the model', () => {
  const draw = seeded(1);
  const pairings = new Set();
  const kindOf = (set) => RowSet.formOf(set).containers?.[0]?.constructor.name;
  for (const fillLeft of Object.values(SHAPES)) {
    for (const fillRight of Object.values(SHAPES)) {
      const base = BASES[draw(BASES.length)] + draw(3) * BLOCK;
      const [leftFlags, rightFlags] = [new Uint8Array(BLOCK), new Uint8Array(BLOCK)];
      fillLeft(leftFlags, draw);
      fillRight(rightFlags, draw);
      const [left, right] = [asBlocks(setOf(leftFlags, base)), asBlocks(setOf(rightFlags, base))];
      if (kindOf(left) && kindOf(right)) pairings.add(`${kindOf(left)} ${kindOf(right)}`);
      checkPair(left, right, leftFlags, rightFlags, base);
    }
  }
  expect(pairings.size).toBe(16);
});

test.each(BASES)('lists and blocks agree with the model from key %d', (base) => {
  const draw = seeded(base % 1009);
  for (let round = 0; round < 12; round++) {
    const [leftFlags, rightFlags] = [randomFlags(draw), randomFlags(draw)];
    const [left, right] = [setOf(leftFlags, base), setOf(rightFlags, base)];
    checkPair(round & 1 ? asBlocks(left) : left, round & 2 ? asBlocks(right) : right, leftFlags, rightFlags, base);
  }
});

test('a small list meets large blocks', () => {
  const draw = seeded(2);
  for (const shape of ['one', 'edges', 'shortRuns', 'shortArray']) {
    const [small, large] = [new Uint8Array(BLOCK), new Uint8Array(BLOCK)];
    SHAPES[shape](small, draw);
    SHAPES.bitmap(large, draw);
    checkPair(setOf(small, BLOCK), asBlocks(setOf(large, BLOCK)), small, large, BLOCK);
    checkPair(asBlocks(setOf(large, BLOCK)), setOf(small, BLOCK), large, small, BLOCK);
  }
});

test('a small set never reads the blocks of a huge one that it does not touch', () => {
  const huge = RowSet.from(Array.from({ length: 30000 }, (_, i) => i * 20000));
  const form = RowSet.formOf(huge);
  let reads = 0;
  const counted = (list) => new Proxy(list, { get: (target, name) => (reads++, target[name]) });
  Object.assign(form, {
    firsts: counted(form.firsts),
    lasts: counted(form.lasts),
    containers: counted(form.containers),
  });
  const list = RowSet.of(20000, 20001, 4e8, 5e8 + 1);
  for (const small of [list, asBlocks(list)]) {
    expect(small.intersection(huge).toArray()).toEqual([20000, 4e8]);
    expect(huge.intersection(small).size).toBe(2);
    expect(small.difference(huge).toArray()).toEqual([20001, 5e8 + 1]);
    expect(small.copy().deleteAll(huge).size).toBe(2);
    expect([small.isSubsetOf(huge), huge.isDisjointFrom(small)]).toEqual([false, false]);
  }
  expect(reads).toBeLessThan(1500);
});

test('sets whose many blocks interleave are added and deleted whole', () => {
  const every = (start) => RowSet.from(Array.from({ length: 3000 }, (_, i) => (2 * i + start) * BLOCK));
  const both = every(0).addAll(every(1));
  both.validate();
  expectSame(
    both.toArray(),
    Array.from({ length: 6000 }, (_, i) => i * BLOCK),
  );
  expectRanges(both.deleteAll(every(0)), [...every(1).ranges()]);
});

test('the SIMD and plain kernels agree with each other and the model', () => {
  const draw = seeded(3);
  const randomWords = () => new Int32Array(2048).map(() => draw(2 ** 32));
  for (const kernel of [simdKernel(), plainKernel()]) {
    for (const left of [randomWords(), new Int32Array(2048).fill(-1)]) {
      const right = randomWords();
      for (const { code, keep } of OPERATIONS) {
        const expected = new BitmapContainer(left.map((word, i) => keep(word, right[i])));
        expect(kernel.combine(left, right, code)).toBe(expected.countRange(0, BLOCK - 1));
        expectSame(kernel.result, expected.words);
      }
    }
  }
});

test('there is no SIMD kernel, and no error, where WebAssembly is missing', ({ onTestFinished }) => {
  const original = globalThis.WebAssembly;
  onTestFinished(() => void (globalThis.WebAssembly = original));
  globalThis.WebAssembly = undefined;
  expect(simdKernel()).toBeUndefined();
});
