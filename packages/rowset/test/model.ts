import { expect } from 'vitest';
import { RowSet, SequentialBuilder } from '../src/index.js';

export const BLOCK = 65536;
export const SPAN = 3 * BLOCK;
/** Windows of three blocks, at both ends of the key space and across 2³¹ and 2³². */
export const BASES = [0, 2 ** 31 - BLOCK, 2 ** 32 - 2 * BLOCK, 2 ** 53 - SPAN];

/** Returns a function that draws whole numbers below its argument. */
export function seeded(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  return (limit) => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), 0x2c1b3c6d);
    mixed = Math.imul(mixed ^ (mixed >>> 12), 0x297a2d39);
    return Math.floor((((mixed ^ (mixed >>> 15)) >>> 0) / 2 ** 32) * limit);
  };
}

function scatter(flags, draw, count, maxLength, value = 1) {
  for (let i = 0; i < count; i++) {
    const start = draw(flags.length);
    flags.fill(value, start, start + 1 + draw(maxLength));
  }
}

/** Ways to fill a block's flags, which between them give every kind of container. */
export const SHAPES = {
  empty: () => {},
  one: (flags, draw) => scatter(flags, draw, 1, 1),
  edges: (flags) => (flags[0] = flags[flags.length - 1] = 1),
  range: (flags, draw) => scatter(flags, draw, 1, 40000),
  shortRuns: (flags, draw) => scatter(flags, draw, 20, 60),
  longRuns: (flags, draw) => scatter(flags, draw, 30, 2000),
  shortArray: (flags, draw) => scatter(flags, draw, 30, 1),
  longArray: (flags, draw) => scatter(flags, draw, 2000, 3),
  bitmap: (flags, draw) => scatter(flags, draw, 1500, 30),
  halfBitmap: (flags, draw) => scatter(flags.subarray(20000, 40000), draw, 1500, 20),
  nearlyFull: (flags, draw) => scatter(flags.fill(1), draw, 300, 1, 0),
  full: (flags) => flags.fill(1),
};

export function randomFlags(draw) {
  const flags = new Uint8Array(SPAN);
  const shapes = Object.values(SHAPES);
  for (let start = 0; start < SPAN; start += BLOCK)
    shapes[draw(shapes.length)](flags.subarray(start, start + BLOCK), draw);
  return flags;
}

/** The naive model is a flag for each key of a window. */
export function rangesOf(flags, base) {
  const ranges = [];
  for (let first = flags.indexOf(1); first >= 0;) {
    const gap = flags.indexOf(0, first);
    const end = gap < 0 ? flags.length : gap;
    ranges.push([base + first, base + (end - 1)]);
    first = flags.indexOf(1, end);
  }
  return ranges;
}

export function keysOf(flags, base) {
  const keys = [];
  for (let i = 0; i < flags.length; i++) if (flags[i] === 1) keys.push(base + i);
  return keys;
}

export function setOf(flags, base) {
  const builder = new SequentialBuilder();
  for (const [first, last] of rangesOf(flags, base)) builder.appendRange(first, last);
  return builder.build();
}

export function expectSame(actual, expected) {
  // `toEqual` is slow on long arrays, so it runs only to show a difference.
  if (actual.length !== expected.length || actual.some((item, i) => item !== expected[i]))
    expect(actual).toEqual(expected);
}

export function expectRanges(set, ranges) {
  set.validate();
  expectSame([...set.ranges()].flat(), ranges.flat());
}

export function codeOf(action) {
  try {
    action();
  } catch (error) {
    return error.code ?? error;
  }
}

/** Every kind of record and container, on both sides of 2³² and at the top. The golden files hold this set. */
export function goldenSet() {
  const set = RowSet.of(0, 7, 300, 2 ** 31, 2 ** 53 - 1);
  for (let key = BLOCK; key < 2 * BLOCK; key += 3) set.add(key);
  return set.addRange(2 * BLOCK, 2 * BLOCK + 99).addRange(2 ** 32 - BLOCK - 5, 2 ** 32 + 2 * BLOCK + 5);
}
