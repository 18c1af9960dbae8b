import { DIFFERENCE, INTERSECTION, type Operation, RIGHT } from '../operation.js';
import { combineRuns } from '../runs/bounds.js';
import { boundsOf } from '../runs/runs.js';
import { ArrayContainer } from './array-container.js';
import { BitmapContainer } from './bitmap-container.js';
import { BLOCK_WORDS, type Container, MAX_ARRAY_SIZE } from './container.js';
import { containerOfOffsets, containerOfRuns, containerOfWords, offsetsOf, wordsOf } from './conversions.js';
import type { OffsetArena } from './offset-arena.js';
import { offsetKernel } from './offset-kernel.js';
import { wordKernel } from './word-kernel.js';

/** A search in a container costs about as much as marking this many offsets. */
const MARKS_PER_SEARCH = 16;

const leftOffsets = /* @__PURE__ */ new Uint16Array(MAX_ARRAY_SIZE);
const rightOffsets = /* @__PURE__ */ new Uint16Array(MAX_ARRAY_SIZE);
const leftWords = /* @__PURE__ */ new Int32Array(BLOCK_WORDS);
const rightWords = /* @__PURE__ */ new Int32Array(BLOCK_WORDS);

/** A new container, which may be empty or full. The sixteen pairings of kinds come down to five loops. */
export function combineContainers(
  left: Container,
  right: Container,
  operation: Operation,
  arena?: OffsetArena,
): Container {
  if (operation === INTERSECTION && right.size < left.size) return combineContainers(right, left, operation, arena);
  if (holdsRuns(left) && holdsRuns(right)) {
    return containerOfRuns(combineRuns(boundsOf(left), boundsOf(right), operation));
  }
  const filters = (operation & RIGHT) === 0 && left.size <= MAX_ARRAY_SIZE;
  if (filters && !(right instanceof ArrayContainer && right.size < MARKS_PER_SEARCH * left.size)) {
    return containerOfOffsets(leftOffsets, probe(left, right, operation === DIFFERENCE ? 1 : 0), arena);
  }
  if (filters || left.size + right.size <= MAX_ARRAY_SIZE) {
    const { combine, result } = offsetKernel();
    const size = combine(
      offsetsOf(left, leftOffsets),
      left.size,
      offsetsOf(right, rightOffsets),
      right.size,
      operation,
    );
    return containerOfOffsets(result, size, arena);
  }
  const kernel = wordKernel();
  const size = kernel.combine(wordsOf(left, leftWords), wordsOf(right, rightWords), operation);
  return containerOfWords(kernel.result, size);
}

function holdsRuns(container: Container): boolean {
  return !(container instanceof ArrayContainer || container instanceof BitmapContainer);
}

/** Keeps the offsets of `left` that `right` has, or those that it lacks, by asking for each. */
function probe(left: Container, right: Container, lacking: 0 | 1): number {
  const offsets = offsetsOf(left, leftOffsets);
  let count = 0;
  for (let i = 0; i < left.size; i++) count += Number(right.has((leftOffsets[count] = offsets[i]))) ^ lacking;
  return count;
}
