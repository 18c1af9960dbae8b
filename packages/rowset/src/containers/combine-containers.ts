import { BOTH, DIFFERENCE, INTERSECTION, type Operation, RIGHT } from '../operation.js';
import { combineRuns } from '../runs/bounds.js';
import { boundsOf } from '../runs/runs.js';
import { ArrayContainer } from './array-container.js';
import { BitmapContainer } from './bitmap-container.js';
import { BLOCK_WORDS, type Container, MAX_ARRAY_SIZE } from './container.js';
import { containerOfOffsets, containerOfRuns, containerOfWords, offsetsOf, wordsOf } from './conversions.js';
import { wordKernel } from './word-kernel.js';

/** A search in a container costs about as much as setting this many bits. */
const BITS_PER_SEARCH = 16;

const leftOffsets = /* @__PURE__ */ new Uint16Array(MAX_ARRAY_SIZE);
const rightOffsets = /* @__PURE__ */ new Uint16Array(MAX_ARRAY_SIZE);
const kept = /* @__PURE__ */ new Uint16Array(MAX_ARRAY_SIZE);
const leftWords = /* @__PURE__ */ new Int32Array(BLOCK_WORDS);
const rightWords = /* @__PURE__ */ new Int32Array(BLOCK_WORDS);

/** A new container, which may be empty or full. The sixteen pairings of kinds come down to four loops. */
export function combineContainers(left: Container, right: Container, operation: Operation): Container {
  if (operation === INTERSECTION && right.size < left.size) return combineContainers(right, left, operation);
  if (holdsRuns(left) && holdsRuns(right)) {
    return containerOfRuns(combineRuns(boundsOf(left), boundsOf(right), operation));
  }
  if ((operation & RIGHT) === 0 && left.size <= MAX_ARRAY_SIZE) {
    return containerOfOffsets(kept, filter(left, right, operation === DIFFERENCE ? 1 : 0));
  }
  if (left.size + right.size <= MAX_ARRAY_SIZE) {
    return containerOfOffsets(kept, merge(left, right, (operation & BOTH) === 0 ? 0 : 1));
  }
  const kernel = wordKernel();
  const size = kernel.combine(wordsOf(left, leftWords), wordsOf(right, rightWords), operation);
  return containerOfWords(kernel.result, size);
}

function holdsRuns(container: Container): boolean {
  return !(container instanceof ArrayContainer || container instanceof BitmapContainer);
}

/** Keeps the offsets of `left` that `right` has, or those that it lacks. */
function filter(left: Container, right: Container, lacking: 0 | 1): number {
  const offsets = offsetsOf(left, leftOffsets);
  const { size } = left;
  let count = 0;
  if (size * BITS_PER_SEARCH < right.size && !(right instanceof BitmapContainer)) {
    for (let i = 0; i < size; i++) if (Number(right.has(offsets[i])) !== lacking) kept[count++] = offsets[i];
    return count;
  }
  const words = wordsOf(right, rightWords);
  for (let i = 0; i < size; i++) {
    const offset = offsets[i];
    kept[count] = offset;
    count += ((words[offset >> 5] >>> offset) & 1) ^ lacking;
  }
  return count;
}

/** Keeps the offsets of either side. Which side is next is a coin toss, so no branch depends on it. */
function merge(left: Container, right: Container, keepsCommon: 0 | 1): number {
  const lefts = offsetsOf(left, leftOffsets);
  const rights = offsetsOf(right, rightOffsets);
  const leftSize = left.size;
  const rightSize = right.size;
  let i = 0;
  let j = 0;
  let count = 0;
  while (i < leftSize && j < rightSize) {
    const a = lefts[i];
    const b = rights[j];
    const below = (a - b) >> 31;
    const above = (b - a) >> 31;
    kept[count] = b + ((a - b) & below);
    count += keepsCommon | ((below | above) & 1);
    i += 1 + above;
    j += 1 + below;
  }
  while (i < leftSize) kept[count++] = lefts[i++];
  while (j < rightSize) kept[count++] = rights[j++];
  return count;
}
