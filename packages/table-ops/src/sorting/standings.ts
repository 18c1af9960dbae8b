import type { Chunk } from '@tickframe/chunk';
import { grown, int64ToDoubles } from '@tickframe/chunk/internal';
import type { SortColumn } from './sort-columns.js';

// A row's standing is a double that is lower for rows that a sort puts earlier. Rows with different values may share one,
// so the rows up to a standing are always the first rows of the sort, with their ties.

/** Texts often share their first letters, which is all that a double could hold of them. */
export function hasStandings({ column }: SortColumn): boolean {
  return column.type !== 'string';
}

/** `sign` is −1 to turn the ascending order round. */
export function writeStandings(chunk: Chunk, sign: number, out: Float64Array): Float64Array {
  const { size, lane, nulls } = chunk;
  if (lane === 'int64') int64ToDoubles(chunk, out, size);
  else if (lane === 'int32') out.set(chunk.int32.subarray(0, size));
  else if (lane === 'object') for (let i = 0; i < size; i++) out[i] = Number(chunk.objects[i]);
  applySign(lane === 'float64' ? chunk.float64 : out, sign, out, size);
  if (nulls !== null) for (let i = 0; i < size; i++) if (nulls[i] !== 0) out[i] = sign * -Infinity;
  return out;
}

/** NaN sorts after every number. It is rare, so four rows are tested for it at once. */
function applySign(values: Float64Array, sign: number, out: Float64Array, size: number): void {
  let i = 0;
  for (; i < size - 3; i += 4) {
    const a = values[i];
    const b = values[i | 1];
    const c = values[i | 2];
    const d = values[i | 3];
    if (Number.isNaN(a + b + c + d)) break;
    out[i] = sign * a;
    out[i | 1] = sign * b;
    out[i | 2] = sign * c;
    out[i | 3] = sign * d;
  }
  for (; i < size; i++) out[i] = sign * (Number.isNaN(values[i]) ? Infinity : values[i]);
}

/** The first row from `start` on that is within its slot's limit, or `size`. */
function nextWithin(
  standings: Float64Array,
  slots: Int32Array,
  limits: Float64Array,
  start: number,
  size: number,
): number {
  let i = start;
  while (i < size && standings[i] > limits[slots[i]]) i++;
  return i;
}

/** Puts a standing in place of the top of a heap, and gives the new top. */
function replaceTop(heaps: Float64Array, start: number, size: number, standing: number): number {
  let at = 0;
  for (let child = 1; child < size; at = child, child = 2 * at + 1) {
    if (child + 1 < size && heaps[start + child + 1] > heaps[start + child]) child++;
    if (heaps[start + child] <= standing) break;
    heaps[start + at] = heaps[start + child];
  }
  heaps[start + at] = standing;
  return heaps[start];
}

/**
 * Finds, for each slot, the standing up to which it has as many rows as are wanted. The best so far lie in a heap with the
 * worst of them on top, so most rows cost one comparison.
 */
export class BestStandings {
  /** By slot. It is Infinity while a slot has no more rows than are wanted. */
  readonly limits: Float64Array;
  private readonly starts: Int32Array;
  private readonly heaps: Float64Array;
  private taken = 0;
  /** The rows that were within their limit when they came. Limits only fall, so no other can be a leader. */
  private passedCount = 0;
  private positions = new Int32Array(0);
  private slots = new Int32Array(0);
  private passed = new Float64Array(0);

  /** `wanted` gives 0 for a slot whose rows are all wanted. */
  constructor(slotLimit: number, wanted: (slot: number) => number) {
    const starts = (this.starts = new Int32Array(slotLimit + 1));
    for (let slot = 0; slot < slotLimit; slot++) starts[slot + 1] = starts[slot] + wanted(slot);
    this.heaps = new Float64Array(starts[slotLimit]).fill(Infinity);
    this.limits = new Float64Array(slotLimit).fill(Infinity);
  }

  /** Takes the next rows. */
  take(standings: Float64Array, slots: Int32Array, size: number): void {
    const { limits, taken, starts, heaps } = this;
    const room = this.passedCount + size;
    const positions = (this.positions = grown(this.positions, room));
    const passed = (this.passed = grown(this.passed, room));
    const passedSlots = (this.slots = grown(this.slots, room));
    for (let i = 0; (i = nextWithin(standings, slots, limits, i, size)) < size; i++) {
      const slot = slots[i];
      const heapSize = starts[slot + 1] - starts[slot];
      positions[this.passedCount] = taken + i;
      passedSlots[this.passedCount] = slot;
      passed[this.passedCount++] = standings[i];
      if (heapSize > 0 && standings[i] < limits[slot])
        limits[slot] = replaceTop(heaps, starts[slot], heapSize, standings[i]);
    }
    this.taken += size;
  }

  /** The rows that are within their slot's limit: their positions among those taken, and their slots. */
  leaders(): { positions: Int32Array; slots: Int32Array } {
    const { positions, slots, passed, limits } = this;
    let count = 0;
    for (let i = 0; i < this.passedCount; i++) {
      positions[count] = positions[i];
      slots[count] = slots[i];
      count += +(passed[i] <= limits[slots[i]]);
    }
    return { positions: positions.subarray(0, count), slots: slots.subarray(0, count) };
  }
}
