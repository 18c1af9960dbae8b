import { BOTH, LEFT, type Operation, RIGHT } from '../operation.js';
import { popCount } from './bits.js';
import { COMBINE_WORDS_BASE64 } from './combine-words.js';
import { BLOCK_WORDS } from './container.js';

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

interface SimdExports {
  readonly memory: WebAssembly.Memory;
  combine(keepLeft: number, keepRight: number, common: number): number;
}

/** Undefined where WebAssembly or its SIMD instructions are missing, or a Content Security Policy forbids them. */
export function simdKernel(): WordKernel | undefined {
  let simd: SimdExports;
  try {
    const bytes = Uint8Array.from(atob(COMBINE_WORDS_BASE64), (letter) => letter.charCodeAt(0));
    simd = new WebAssembly.Instance(new WebAssembly.Module(bytes)).exports as unknown as SimdExports;
  } catch {
    return undefined;
  }
  const memory = new Int32Array(simd.memory.buffer);
  return {
    result: memory.subarray(0, BLOCK_WORDS),
    combine(left, right, operation) {
      memory.set(left);
      memory.set(right, BLOCK_WORDS);
      return simd.combine(maskOf(operation, LEFT), maskOf(operation, RIGHT), commonMask(operation));
    },
  };
}
