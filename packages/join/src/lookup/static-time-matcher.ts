import { Chunk, chunkSize, sortPositions, type WritableChunk } from '@tickframe/chunk';
import { startsOf } from '@tickframe/grouping/internal';
import { type RowSequence, RowSet } from '@tickframe/rowset';
import type { Side } from '../matching/side.js';
import type { Matcher } from './lookup-node.js';
import { TimeReader } from './time-reader.js';

/** An as-of match against a right side that never changes. Its rows lie in flat arrays, by slot and then by time. */
export class StaticTimeMatcher implements Matcher {
  private readonly leftTimes: TimeReader;
  /** By slot: where its rows lie. Rows with no time leave unused room after them. */
  private readonly starts: Int32Array;
  private readonly ends: Int32Array;
  /** By slot: where the latest search ended. The next is mostly there or just beyond. */
  private readonly cursors: Int32Array;
  /** For each right row its time, the rest of that, and its key, side by side so that a match is one cache miss. */
  private readonly entries: Float64Array;

  constructor(
    private readonly left: Side,
    right: Side,
    private readonly sign: 1 | -1,
    private readonly isStrict: boolean,
  ) {
    this.leftTimes = new TimeReader(left, 1);
    const { rows } = right.node;
    const rowSlots = right.assignAll(rows);
    const starts = (this.starts = startsOf(rowSlots, right.index.slotLimit));
    this.entries = new Float64Array(3 * rows.size);
    this.ends = starts.slice();
    const rightTimes = new TimeReader(right, 1);
    rows.forEachSequence(chunkSize(), (keys, position) =>
      this.deal(keys, rowSlots.subarray(position), rightTimes.read(keys)),
    );
    for (let slot = 0; slot + 1 < starts.length; slot++) this.putInOrder(starts[slot], this.ends[slot]);
    this.cursors = starts.slice();
  }

  match(leftKeys: RowSequence, out: WritableChunk): void {
    const { starts, ends, cursors, entries } = this;
    const slots = this.left.find(leftKeys);
    const { times, rests } = this.leftTimes.read(leftKeys);
    const isForward = this.sign < 0;
    // Backward wants the row before the boundary and forward the one after it. Equal times go on the wanted side, unless strict.
    const passesEqual = isForward === this.isStrict;
    for (let i = 0, { size, float64: rightKeys } = out; i < size; i++) {
      const slot = slots[i];
      if (slot >= 0 && times[i] === times[i]) {
        const boundary = (cursors[slot] = boundaryOf(
          entries,
          starts[slot],
          ends[slot],
          cursors[slot],
          times[i],
          rests[i],
          passesEqual,
        ));
        if (boundary !== (isForward ? ends[slot] : starts[slot])) {
          rightKeys[i] = entries[3 * boundary + (isForward ? 2 : -1)];
          continue;
        }
      }
      out.setNull(i);
    }
  }

  apply(): RowSet {
    return new RowSet();
  }

  private deal({ keys, size }: RowSequence, slots: Int32Array, { times, rests }: TimeReader): void {
    const { entries, ends } = this;
    for (let i = 0; i < size; i++) {
      if (times[i] !== times[i]) continue;
      const at = 3 * ends[slots[i]]++;
      entries[at] = times[i];
      entries[at + 1] = rests[i];
      entries[at + 2] = keys[i];
    }
  }

  private putInOrder(start: number, end: number): void {
    const { entries } = this;
    let row = start + 1;
    while (row < end && isPassed(entries, row - 1, entries[3 * row], entries[3 * row + 1], true)) row++;
    if (row >= end) return;
    const unsorted = entries.slice(3 * start, 3 * end);
    const order = new Int32Array(end - start).map((_, i) => 3 * i);
    for (const field of [1, 0]) sortPositions(new Chunk(unsorted.subarray(field)), order);
    for (let at = 0; at < unsorted.length; at++)
      entries[3 * start + at] = unsorted[order[Math.floor(at / 3)] + (at % 3)];
  }
}

function isPassed(entries: Float64Array, row: number, time: number, rest: number, passesEqual: boolean): boolean {
  if (entries[3 * row] !== time) return entries[3 * row] < time;
  return entries[3 * row + 1] < rest || (passesEqual && entries[3 * row + 1] === rest);
}

/** The first row from `low` up to `high` that the time has not passed. Strides double away from `near`. */
function boundaryOf(
  entries: Float64Array,
  low: number,
  high: number,
  near: number,
  time: number,
  rest: number,
  passesEqual: boolean,
): number {
  for (let probe = near, stride = 1; low < high; stride = stride < 1 << 29 ? 2 * stride : stride) {
    if (probe < low || probe >= high) probe = stride === 1 ? high - 1 : (low + high) >>> 1;
    if (isPassed(entries, probe, time, rest, passesEqual)) {
      low = probe + 1;
      probe += stride;
    } else {
      high = probe;
      probe -= stride;
    }
  }
  return low;
}
