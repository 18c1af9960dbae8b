import type { Chunk } from '../chunk.js';
import type { ChunkTag } from '../lanes.js';
import { atPositions, type Pairing } from './pairing.js';

/** Ascending order is null, −∞, finite, +∞, NaN, with −0 and +0 tied. Text goes by UTF-16 code unit. */
export interface OrderOptions {
  /** The exact mirror of the ascending order. */
  readonly descending?: boolean;
  /** The ascending order of objects and of coded text. The default is `<`. */
  readonly compare?: (a: unknown, b: unknown) => number;
}

export function compareByOperator(a: unknown, b: unknown): number {
  return (a as string) < (b as string) ? -1 : (a as string) > (b as string) ? 1 : 0;
}

/**
 * Where `order[i]` is 0, sets it to −1, 0 or 1 as the row of `a` in pair i stands before, with or after that of `b`.
 * Calling it for one column after another compares whole rows.
 */
export function refineOrder(
  a: Chunk<ChunkTag>,
  b: Chunk<ChunkTag>,
  order: Int32Array,
  options: OrderOptions & Pairing = {},
): void {
  if (options.left === undefined && options.right === undefined) refine(a, b, order, options);
  else refineAtPositions(a, b, order, options);
}

function refineAtPositions(
  a: Chunk<ChunkTag>,
  b: Chunk<ChunkTag>,
  order: Int32Array,
  options: OrderOptions & Pairing,
): void {
  atPositions(a, options.left, (x) => atPositions(b, options.right, (y) => refine(x, y, order, options)));
}

function refine(a: Chunk<ChunkTag>, b: Chunk<ChunkTag>, order: Int32Array, options: OrderOptions): void {
  const size = Math.min(a.size, b.size);
  const sign = options.descending ? -1 : 1;
  const hasNulls = a.nulls !== null || b.nulls !== null;
  const lane = a.lane === b.lane ? a.lane : null;
  if (lane === 'float64' && !hasNulls) return refineDoubles(a.float64, b.float64, order, size, sign);
  const compare =
    a.lane === 'int32' && a.dictionary === null ? compareByOperator : (options.compare ?? compareByOperator);
  for (let i = 0; i < size; i++) {
    if (order[i] !== 0) continue;
    if (hasNulls && (a.isNull(i) || b.isNull(i))) order[i] = sign * (Number(b.isNull(i)) - Number(a.isNull(i)));
    else if (lane === 'float64') order[i] = sign * compareDoubles(a.float64[i], b.float64[i]);
    else if (lane === 'int64') order[i] = sign * compareHalves(a.halves, b.halves, 2 * i);
    else order[i] = sign * Math.sign(compare(a.get(i), b.get(i)));
  }
}

function refineDoubles(a: Float64Array, b: Float64Array, order: Int32Array, size: number, sign: number): void {
  for (let i = 0; i < size; i++) if (order[i] === 0) order[i] = sign * compareDoubles(a[i], b[i]);
}

function compareDoubles(a: number, b: number): number {
  return a < b ? -1 : a > b ? 1 : Number(a !== a) - Number(b !== b);
}

function compareHalves(a: Int32Array, b: Int32Array, at: number): number {
  return Math.sign(a[at + 1] - b[at + 1] || (a[at] >>> 0) - (b[at] >>> 0));
}
