import { BOTH, LEFT, type Operation, RIGHT } from '../operation.js';
import { popCount } from './bits.js';
import { BLOCK_WORDS } from './container.js';
import { loadSimdModule } from './simd-module.js';

/**
 * Combines two bitmaps into `result`, and counts its bits. With a mask of all or no bits for each term,
 * `(a & left) ^ (b & right) ^ (a & b & common)` is any of the four operations.
 */
export interface WordKernel {
  readonly result: Int32Array;
  combine(left: Int32Array, right: Int32Array, operation: Operation): number;
}

let chosen: WordKernel | undefined;

export function wordKernel(): WordKernel {
  return (chosen ??= simdKernel() ?? plainKernel());
}

const maskOf = (operation: Operation, side: number): number => ((operation & side) === 0 ? 0 : -1);
const commonMask = (operation: Operation): number =>
  maskOf(operation, LEFT) ^ maskOf(operation, RIGHT) ^ maskOf(operation, BOTH);

export function plainKernel(): WordKernel {
  const result = new Int32Array(BLOCK_WORDS);
  return {
    result,
    combine(left, right, operation) {
      const keepLeft = maskOf(operation, LEFT);
      const keepRight = maskOf(operation, RIGHT);
      const common = commonMask(operation);
      let size = 0;
      for (let i = 0; i < BLOCK_WORDS; i++) {
        size += popCount((result[i] = (left[i] & keepLeft) ^ (right[i] & (keepRight ^ (left[i] & common)))));
      }
      return size;
    },
  };
}

export function simdKernel(): WordKernel | undefined {
  const module = loadSimdModule();
  if (module === undefined) return undefined;
  const result = new Int32Array(module.memory.buffer, 0, BLOCK_WORDS);
  const other = new Int32Array(module.memory.buffer, 4 * BLOCK_WORDS, BLOCK_WORDS);
  return {
    result,
    combine(left, right, operation) {
      result.set(left);
      other.set(right);
      return module.combine(maskOf(operation, LEFT), maskOf(operation, RIGHT), commonMask(operation));
    },
  };
}
