import type { Chunk } from '@tickframe/chunk';
import { nearestWhole, powerOfTen } from '@tickframe/chunk/internal';
import { BATCH_SIZE } from './slot-table.js';

/** An int64, as its halves, from which the others of its column are measured. */
export type Origin = readonly [low: number, high: number];

/** How a column's values become whole doubles. An int64 counts from `origin`, and a decimal is multiplied by `power`. */
export interface Ruler {
  readonly origin: Origin | null;
  readonly power: number;
}

/** The values `base`, `base + step`, … of one key column, `size` in all. */
export interface Axis extends Ruler {
  readonly base: number;
  readonly step: number;
  readonly size: number;
}

/** An axis has a place for values that are not on it, one for null, and then its own. */
export const lengthOf = (axis: Axis): number => axis.size + 2;

export function cellCountOf(axes: readonly Axis[]): number {
  return axes.reduce((count, axis) => count * lengthOf(axis), 1);
}

let room: Float64Array | undefined;

/** A column's values as doubles, valid until the next call. An int64 beyond 2⁵³ from the origin is rounded. */
export function distancesOf(chunk: Chunk, size: number, origin: Origin | null): Float64Array {
  if (chunk.lane === 'float64') return chunk.float64;
  const out = (room ??= new Float64Array(BATCH_SIZE));
  if (chunk.lane === 'int32') out.set(chunk.int32.subarray(0, size));
  else measureLongs(chunk.halves, origin?.[0] ?? 0, origin?.[1] ?? 0, out, size);
  return out;
}

function measureLongs(halves: Int32Array, low: number, high: number, out: Float64Array, size: number): void {
  for (let i = 0; i < size; i++)
    out[i] = (halves[(i << 1) | 1] - high) * 4294967296 + ((halves[i << 1] >>> 0) - (low >>> 0));
}

/** What is known of one column's values: their ends, and the greatest step that reaches them all. */
export class Spread implements Ruler {
  origin: Origin | null;
  readonly power: number;
  /** The least, the greatest, and the step, which is 0 while there is only one value. */
  private readonly ends = Float64Array.of(Infinity, -Infinity, 0);

  /** `first` is the first chunk that it will take. */
  constructor(first: Chunk, old: Ruler | undefined) {
    this.origin = old?.origin ?? null;
    this.power = Math.max(old?.power ?? 1, powerOfTen(Math.max(0, first.scale)));
  }

  /** False if a value is no whole number that a double holds with room to spare. */
  take(chunk: Chunk, size: number): boolean {
    const { nulls } = chunk;
    const start = nulls === null ? 0 : nulls.subarray(0, size).indexOf(0);
    if (start < 0) return true;
    if (chunk.lane === 'int64') this.origin ??= [chunk.halves[2 * start], chunk.halves[2 * start + 1]];
    return widen(this.ends, distancesOf(chunk, size, this.origin), this.power, nulls, start, size);
  }

  /**
   * An axis for the values. On each side where they have outgrown `old`, it has room for `share` of their range, or for
   * `repeats` more such advances if that is more.
   */
  axis(old: Axis | undefined, share: number, repeats: number): Axis {
    const { origin, power } = this;
    const [least, greatest] = this.ends;
    if (least > greatest) return { origin, power, base: 0, step: 1, size: 0 };
    const step = this.ends[2] || 1;
    const size = (greatest - least) / step + 1;
    if (old === undefined || old.size === 0 || old.power !== power)
      return { origin, power, base: least + 0, step, size };
    const roomFor = (advance: number): number =>
      Math.ceil(
        advance > 0 ? Math.max(share * size, (repeats * advance) / step) : Math.min(share * size, -advance / step),
      );
    const below = roomFor(old.base - least);
    const above = roomFor(greatest - (old.base + (old.size - 1) * old.step));
    return { origin, power, base: least - below * step + 0, step, size: below + size + above };
  }
}

function widen(
  ends: Float64Array,
  values: Float64Array,
  power: number,
  nulls: Uint8Array | null,
  start: number,
  size: number,
): boolean {
  let [least, greatest, step] = ends;
  const first = least === Infinity ? nearestWhole(values[start] * power) : least;
  for (let i = start; i < size; i++) {
    if (nulls !== null && nulls[i] !== 0) continue;
    const value = nearestWhole(values[i] * power);
    if (!(Math.abs(value) < 1e15) || value / power !== values[i]) return false;
    if (value < least) least = value;
    if (value > greatest) greatest = value;
    if (step !== 1 && Math.floor((value - first) / step) * step !== value - first)
      step = commonDivisor(step, Math.abs(value - first));
  }
  ends.set([least, greatest, step]);
  return true;
}

function commonDivisor(a: number, b: number): number {
  while (b !== 0) [a, b] = [b, a % b];
  return a;
}
