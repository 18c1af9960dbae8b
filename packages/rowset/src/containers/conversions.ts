import { type Bounds, sizeOfRuns } from '../runs/bounds.js';
import { boundsOf } from '../runs/runs.js';
import { ArrayContainer } from './array-container.js';
import { BitmapContainer } from './bitmap-container.js';
import { lowestBit, setBits } from './bits.js';
import { BLOCK_LAST, type Container, MAX_ARRAY_SIZE, MAX_RUNS, OFFSETS_PER_RUN } from './container.js';
import type { OffsetArena } from './offset-arena.js';
import { RunContainer } from './run-container.js';
import { TinyContainer } from './tiny-container.js';

/** The smallest container for the runs from `start` up to `end` of `bounds`, which lie in one block. */
export function containerOfRuns(bounds: Bounds, start = 0, end = bounds.length): Container {
  if (start === end) return new TinyContainer();
  const size = sizeOfRuns(bounds, start, end) | 0;
  const runs = (end - start) >> 1;
  if (runs === 1 || size === 2)
    return new TinyContainer(bounds[start] & BLOCK_LAST, bounds[end - 1] & BLOCK_LAST, size);
  if (runs <= MAX_RUNS && size >= OFFSETS_PER_RUN * runs) {
    const offsets = bounds.slice(start, end);
    for (let at = 0; at < offsets.length; at++) offsets[at] &= BLOCK_LAST;
    return new RunContainer(offsets, size);
  }
  if (size <= MAX_ARRAY_SIZE) return new ArrayContainer(expandRuns(bounds, start, end, new Uint16Array(size)));
  const bitmap = new BitmapContainer(undefined, size);
  for (let at = start; at < end; at += 2) setBits(bitmap.words, bounds[at] & BLOCK_LAST, bounds[at + 1] & BLOCK_LAST);
  return bitmap;
}

/** A container with a copy of the first `size` offsets. */
export function containerOfOffsets(offsets: Uint16Array, size: number, arena?: OffsetArena): Container {
  if (size === 0) return new TinyContainer();
  const isTiny = size === 2 || offsets[size - 1] - offsets[0] === size - 1;
  if (isTiny) return new TinyContainer(offsets[0], offsets[size - 1], size);
  return new ArrayContainer(arena?.copy(offsets, size) ?? offsets.slice(0, size));
}

const extracted = /* @__PURE__ */ new Uint16Array(MAX_ARRAY_SIZE);

/** A container with a copy of the `size` bits that are set. */
export function containerOfWords(words: Int32Array, size: number): Container {
  if (size > MAX_ARRAY_SIZE) return new BitmapContainer(words.slice(), size).settled();
  return containerOfOffsets(extractBits(words, size, extracted), size);
}

/** Sets the container's bits in `words`. */
export function writeWords(container: Container, words: Int32Array): Int32Array {
  if (container instanceof ArrayContainer) {
    const { offsets, size } = container;
    for (let i = 0; i < size; i++) words[offsets[i] >> 5] |= 1 << offsets[i];
  } else {
    const bounds = boundsOf(container);
    for (let at = 0; at < bounds.length; at += 2) setBits(words, bounds[at], bounds[at + 1]);
  }
  return words;
}

/** The container as a bitmap to read: its own, or `scratch` filled in. */
export function wordsOf(container: Container, scratch: Int32Array): Int32Array {
  return container instanceof BitmapContainer ? container.words : writeWords(container, scratch.fill(0));
}

/** The container as an array to read: its own, or `scratch` filled in. */
export function offsetsOf(container: Container, scratch: Uint16Array): Uint16Array {
  if (container instanceof ArrayContainer) return container.offsets;
  if (container instanceof BitmapContainer) return extractBits(container.words, container.size, scratch);
  const bounds = boundsOf(container);
  return expandRuns(bounds, 0, bounds.length, scratch);
}

function expandRuns(bounds: Bounds, start: number, end: number, out: Uint16Array): Uint16Array {
  for (let at = start, filled = 0; at < end; at += 2) {
    const last = bounds[at + 1] & BLOCK_LAST;
    for (let offset = bounds[at] & BLOCK_LAST; offset <= last; offset++) out[filled++] = offset;
  }
  return out;
}

function extractBits(words: Int32Array, size: number, out: Uint16Array): Uint16Array {
  for (let i = 0, filled = 0; filled < size; i++) {
    for (let word = words[i]; word !== 0; word &= (word - 1) | 0) out[filled++] = (i << 5) + lowestBit(word);
  }
  return out;
}
