import { type RadixArrays, radixSort } from './radix.js';

/**
 * Sorts items `start` up to `end` of the positions by their texts, in UTF-16 order. It sorts by a key of the first few code
 * units, and then each run of ties by the next few, so a text is fetched once for each key and never compared.
 */
export function sortTexts(
  texts: readonly string[],
  arrays: RadixArrays,
  start: number,
  end: number,
  flip: number,
): void {
  const { keys, positions } = arrays;
  /** Threes of a start, an end, and how many code units the texts between them agree in. */
  const runs = [start, end, 0];
  while (runs.length > 0) {
    let depth = runs.pop()!;
    const to = runs.pop()!;
    const from = runs.pop()!;
    const longest = writeLengths(texts, positions, keys, from, to, flip);
    depth = sharedPrefix(texts, positions, from, to, depth);
    // Past its end a text reads as zeros, so texts that tie to the end differ at most in length.
    if (depth >= longest) {
      radixSort(arrays, from, to);
      continue;
    }
    const isNarrow = writeBytes(texts, positions, keys, from, to, depth, flip);
    if (!isNarrow) writeUnits(texts, positions, keys, from, to, depth, flip);
    radixSort(arrays, from, to);
    for (let at = from + 1; at < to; at++) {
      if (keys[at] !== keys[at - 1]) continue;
      const first = at - 1;
      while (at < to && keys[at] === keys[first]) at++;
      runs.push(first, at, depth + (isNarrow ? 4 : 2));
    }
  }
}

/** Gives the greatest. This short loop is also what fetches the texts, so that their cache misses overlap. */
function writeLengths(
  texts: readonly string[],
  positions: Int32Array,
  keys: Int32Array,
  start: number,
  end: number,
  flip: number,
): number {
  let longest = 0;
  for (let i = start; i < end; i++) {
    const { length } = texts[positions[i]];
    keys[i] = length ^ flip;
    if (length > longest) longest = length;
  }
  return longest;
}

/** How far the texts agree, given that they do up to `depth`. */
function sharedPrefix(
  texts: readonly string[],
  positions: Int32Array,
  start: number,
  end: number,
  depth: number,
): number {
  const first = texts[positions[start]];
  let shared = first.length;
  for (let i = start + 1; i < end && shared > depth; i++) {
    const text = texts[positions[i]];
    const limit = Math.min(shared, text.length);
    shared = depth;
    while (shared < limit && text.charCodeAt(shared) === first.charCodeAt(shared)) shared++;
  }
  return Math.max(depth, shared);
}

function unitAt(text: string, index: number): number {
  return index < text.length ? text.charCodeAt(index) : 0;
}

/** Four code units to a key. False if one does not fit a byte. */
function writeBytes(
  texts: readonly string[],
  positions: Int32Array,
  keys: Int32Array,
  start: number,
  end: number,
  depth: number,
  flip: number,
): boolean {
  for (let i = start; i < end; i++) {
    const text = texts[positions[i]];
    const a = unitAt(text, depth);
    const b = unitAt(text, depth + 1);
    const c = unitAt(text, depth + 2);
    const d = unitAt(text, depth + 3);
    if ((a | b | c | d) > 255) return false;
    keys[i] = ((a << 24) | (b << 16) | (c << 8) | d) ^ flip;
  }
  return true;
}

function writeUnits(
  texts: readonly string[],
  positions: Int32Array,
  keys: Int32Array,
  start: number,
  end: number,
  depth: number,
  flip: number,
): void {
  for (let i = start; i < end; i++) {
    const text = texts[positions[i]];
    keys[i] = ((unitAt(text, depth) << 16) | unitAt(text, depth + 1)) ^ flip;
  }
}
