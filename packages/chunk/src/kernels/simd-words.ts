import { instantiate } from '../wasm.js';
import { WORD_KERNELS_BASE64 } from './word-kernels.js';

/** Below this many rows, copying them in and out costs more than WebAssembly saves. */
const MIN_ROWS = 256;
const MAX_ROWS = 16384;

export type WordOperation =
  | 'toUnits'
  | 'addDecimals'
  | 'multiplyDecimals'
  | 'int64ToDoubles'
  | 'doublesToInt64'
  | 'addInt64'
  | 'multiplyInt64'
  | 'multiplyWholes'
  | 'productErrors'
  | 'countCycles';

/** Doubles, or the halves of int64 values. */
type Words = Float64Array | Int32Array;

interface Kernels {
  readonly operations: Record<WordOperation, (end: number, ...parameters: number[]) => number>;
  readonly doubles: Float64Array;
  readonly halves: Int32Array;
}

let kernels: Kernels | null | undefined;

function loadKernels(): Kernels | null {
  const operations = instantiate<Kernels['operations']>(WORD_KERNELS_BASE64);
  if (operations === null) return null;
  const { buffer } = operations.memory;
  return { operations, doubles: new Float64Array(buffer), halves: new Int32Array(buffer) };
}

/**
 * Tries an operation of word-kernels.wat on a chunk, which is about three times as fast as a plain loop. It knows nothing of
 * nulls. So when any row does not come out exactly it writes nothing and gives false, and the caller's own loop decides.
 */
export function trySimd(
  operation: WordOperation,
  a: Words,
  b: Words | null,
  out: Words,
  size: number,
  ...parameters: number[]
): boolean {
  if (size < MIN_ROWS || size > MAX_ROWS) return false;
  if (kernels === undefined) kernels = loadKernels();
  if (kernels === null) return false;
  copyIn(kernels, a, size, 0);
  if (b !== null) copyIn(kernels, b, size, MAX_ROWS);
  if (kernels.operations[operation](8 * size, ...parameters) === 0) return false;
  out.set(out instanceof Float64Array ? kernels.doubles.subarray(0, size) : kernels.halves.subarray(0, 2 * size));
  return true;
}

function copyIn({ doubles, halves }: Kernels, words: Words, size: number, at: number): void {
  if (words instanceof Float64Array) doubles.set(words.subarray(0, size), at);
  else halves.set(words.subarray(0, 2 * size), 2 * at);
  // The kernels work in pairs.
  if (size % 2 === 1) doubles[at + size] = 0;
}
