import { Chunk, WritableChunk } from '@tickframe/chunk';

export function seeded(seed: number) {
  let state = seed * 7919;
  const below = (limit: number) => (state = (state * 48271) % 2147483647) % limit;
  const pick = <T>(choices: readonly T[]) => choices[below(choices.length)];
  const ints = (length: number, limit: number) => Int32Array.from({ length }, () => below(limit));
  return { below, pick, ints };
}

const OTHER_NAN = new Float64Array(Int32Array.of(5, -1).buffer)[0];
const TEXTS = ['', 'a', 'A', 'ab', 'b', '😀', '\uffff'];

/** For each kind of chunk, values that tie, or differ in only one of their words. */
export const SAMPLES = {
  float64: [0, -0, NaN, OTHER_NAN, Infinity, -Infinity, 5e-324, -5e-324, 1, 1 + 2 ** -40, -1, -1 - 2 ** -40, 2 ** 53],
  int32: [0, 1, -1, 2 ** 16, 2 ** 31 - 1, -(2 ** 31)],
  int64: [0n, 1n, -1n, 2n ** 31n, 2n ** 32n, 2n ** 32n + 1n, 2n ** 53n + 1n, 2n ** 63n - 1n, -(2n ** 63n)],
  object: TEXTS,
  coded: TEXTS,
  recoded: TEXTS,
};
export const KINDS = Object.keys(SAMPLES);

const DICTIONARIES = {
  coded: { entries: [null, ...TEXTS], generation: 0 },
  recoded: { entries: [null, 'unused', ...TEXTS.toReversed()], generation: 0 },
};

/** A chunk and its values. The items under its nulls and past its end are arbitrary, as kernels must allow. */
export function randomChunk(kind, size, { below, pick }) {
  const dictionary = DICTIONARIES[kind] ?? null;
  const items = Array.from({ length: size + 3 }, () => pick(SAMPLES[kind]));
  const nulls = below(2) ? Uint8Array.from(items, () => below(4) === 0) : null;
  const values = items.slice(0, size).map((item, i) => (nulls?.[i] ? null : item));
  const stored = dictionary ? items.map((item, i) => (nulls?.[i] ? 0 : dictionary.entries.indexOf(item))) : items;
  const chunk = new Chunk(WritableChunk.from(dictionary ? 'int32' : kind, stored).values, size, nulls, dictionary);
  return { chunk, values };
}

export const writableCopy = (chunk) => new WritableChunk(chunk.lane, chunk.size).copyFrom(chunk);
