import type { Chunk } from '@tickframe/chunk';
import { BATCH_SIZE } from './slot-table.js';

/** An int64, as its halves, from which the others of its column are measured. */
export type Origin = readonly [low: number, high: number];

/** The values `base`, `base + step`, … of one key column, `size` in all. An int64 counts from `origin`. */
export interface Axis {
  readonly origin: Origin | null;
  readonly base: number;
  readonly step: number;
  readonly size: number;
}

/** An axis has a place for values that are not on it, one for null, and then its own. */
export const lengthOf = (axis: Axis): number => axis.size + 2;

let room: Float64Array | undefined;

/** A column's values as doubles, valid until the next call. Those beyond 2⁵³ from the origin are rounded. */
export function measure(chunk: Chunk, size: number, origin: Origin | null): Float64Array {
  if (chunk.lane === 'float64') return chunk.float64;
  const out = (room ??= new Float64Array(BATCH_SIZE));
  if (chunk.lane === 'int32') {
    out.set(chunk.int32.subarray(0, size));
    return out;
  }
  const { halves } = chunk;
  const low = (origin?.[0] ?? 0) >>> 0;
  const high = origin?.[1] ?? 0;
  for (let i = 0; i < size; i++) out[i] = (halves[(i << 1) | 1] - high) * 4294967296 + ((halves[i << 1] >>> 0) - low);
  return out;
}

/** What is known of one column's values: their ends, and the greatest step that reaches them all. */
export class Spread {
  least = Infinity;
  greatest = -Infinity;
  /** 0 while there is only one value. */
  private step = 0;

  constructor(private origin: Origin | null) {}

  /** False if a value is no whole number that a double holds with room to spare. */
  take(chunk: Chunk, size: number): boolean {
    const { nulls } = chunk;
    const start = nulls === null ? 0 : nulls.subarray(0, size).indexOf(0);
    if (start < 0) return true;
    if (chunk.lane === 'int64') this.origin ??= [chunk.halves[2 * start], chunk.halves[2 * start + 1]];
    const values = measure(chunk, size, this.origin);
    let { least, greatest, step } = this;
    const first = least === Infinity ? values[start] : least;
    for (let i = start; i < size; i++) {
      if (nulls !== null && nulls[i] !== 0) continue;
      const value = values[i];
      if (!(Math.abs(value) < 1e15) || Math.floor(value) !== value) return false;
      if (value < least) least = value;
      if (value > greatest) greatest = value;
      if (step !== 1 && Math.floor((value - first) / step) * step !== value - first)
        step = commonDivisor(step, Math.abs(value - first));
    }
    [this.least, this.greatest, this.step] = [least, greatest, step];
    return true;
  }

  /**
   * An axis for the values. On each side where they have outgrown `old`, it has room for `share` of their range, or for
   * `repeats` more such advances if that is more.
   */
  axis(old: Axis | undefined, share: number, repeats: number): Axis {
    const { least, greatest, origin } = this;
    if (least > greatest) return { origin, base: 0, step: 1, size: 0 };
    const step = this.step || 1;
    const size = (greatest - least) / step + 1;
    if (old === undefined || old.size === 0) return { origin, base: least + 0, step, size };
    const roomFor = (advance: number): number =>
      Math.ceil(
        advance > 0 ? Math.max(share * size, (repeats * advance) / step) : Math.min(share * size, -advance / step),
      );
    const below = roomFor(old.base - least);
    const above = roomFor(greatest - (old.base + (old.size - 1) * old.step));
    return { origin, base: least - below * step + 0, step, size: below + size + above };
  }
}

function commonDivisor(a: number, b: number): number {
  while (b !== 0) [a, b] = [b, a % b];
  return a;
}
