import { BOTH, type Operation, RIGHT } from '../operation.js';
import { BLOCK_SIZE, MAX_ARRAY_SIZE } from './container.js';

/** Combines two sorted arrays into `result`, which must have room, and returns how many offsets it kept. */
export interface OffsetKernel {
  readonly result: Uint16Array;
  combine(left: Uint16Array, leftSize: number, right: Uint16Array, rightSize: number, operation: Operation): number;
}

let kernel: OffsetKernel | undefined;

export function offsetKernel(): OffsetKernel {
  return (kernel ??= makeKernel());
}

/**
 * The inputs are copied to arrays that are constants of the one closure, which V8 then reads with no checks of their
 * kind or place. Whether an offset is kept is a coin toss, so no branch depends on it.
 */
function makeKernel(): OffsetKernel {
  const lefts = new Uint16Array(MAX_ARRAY_SIZE);
  const rights = new Uint16Array(MAX_ARRAY_SIZE);
  const result = new Uint16Array(MAX_ARRAY_SIZE);
  // A byte for each offset, so that no mark waits on another. Each use has its own stamp, which spares clearing them.
  const marks = new Uint8Array(BLOCK_SIZE);
  let lastStamp = 0;

  const filter = (leftSize: number, rightSize: number, lacking: number): number => {
    const stamp = (lastStamp = (lastStamp % 255) + 1);
    if (stamp === 1) marks.fill(0);
    for (let j = 0; j < rightSize; j++) marks[rights[j]] = stamp;
    let count = 0;
    for (let i = 0; i < leftSize; i++) {
      const offset = (result[count] = lefts[i]);
      count = (count + ((((marks[offset] ^ stamp) - 1) >>> 31) ^ lacking)) | 0;
    }
    return count;
  };

  const merge = (leftSize: number, rightSize: number, keepsCommon: number): number => {
    let i = 0;
    let j = 0;
    let count = 0;
    while (i < leftSize && j < rightSize) {
      const a = lefts[i];
      const b = rights[j];
      const below = (a - b) >> 31;
      const above = (b - a) >> 31;
      result[count] = b + ((a - b) & below);
      count += keepsCommon | ((below | above) & 1);
      i += 1 + above;
      j += 1 + below;
    }
    while (i < leftSize) result[count++] = lefts[i++];
    while (j < rightSize) result[count++] = rights[j++];
    return count;
  };

  return {
    result,
    combine(left, leftSize, right, rightSize, operation) {
      lefts.set(left);
      rights.set(right);
      const common = operation & BOTH ? 1 : 0;
      return operation & RIGHT ? merge(leftSize, rightSize, common) : filter(leftSize, rightSize, 1 - common);
    },
  };
}
