import type { RowLists } from '@tickframe/grouping/internal';
import type { Edit } from '../order/timeline.js';
import { elapsed, type Time } from '../order/times.js';
import type { Frame } from './window.js';

/** Half-open positions in a key's list. */
export type Span = [start: number, end: number];

/** Where windows lie in a key's list, which starts at index `base` of the lists and has `size` rows. */
export interface Bounds {
  /** `near` is a guess at the answer. */
  startOf(base: number, size: number, position: number, near: number): number;
  endOf(base: number, size: number, position: number, near: number): number;
  /** The rows whose windows an edit may have changed. */
  touchedBy(base: number, size: number, edit: Edit): Span;
  /** The bounds of the rows whose windows hold a given row. */
  mirrored(): Bounds;
}

export function boundsOf(frame: Frame, lists: RowLists): Bounds {
  if (frame.time === undefined) return new RowBounds(frame.before, frame.after);
  const inUnit = (nanos: bigint): Time => (lists.times instanceof BigInt64Array ? nanos : Number(nanos) / 1e6);
  return new TimeBounds(lists, inUnit(frame.before), inUnit(frame.after));
}

/** More rows than a list can have, and few enough that sums of positions stay small integers. */
const FAR = 2 ** 30 - 1;

const clamp = (value: number, least: number, most: number): number =>
  value < least ? least : value > most ? most : value;

class RowBounds implements Bounds {
  private readonly before: number;
  private readonly after: number;

  constructor(before: number, after: number) {
    this.before = clamp(before, -FAR, FAR) | 0;
    this.after = clamp(after, -FAR, FAR) | 0;
  }

  startOf(_base: number, size: number, position: number): number {
    return clamp(position - this.before, 0, size);
  }

  endOf(_base: number, size: number, position: number): number {
    return clamp(position + this.after + 1, 0, size);
  }

  touchedBy(_base: number, size: number, { kind, position }: Edit): Span {
    // A row that comes or goes between another row and its window moves that window too.
    const least = kind === 'modified' ? -FAR : 0;
    const end = position + (kind === 'removed' ? 0 : 1) + Math.max(least, this.before);
    return [clamp(position - Math.max(least, this.after), 0, size), clamp(end, 0, size)];
  }

  mirrored(): Bounds {
    return new RowBounds(this.after, this.before);
  }
}

class TimeBounds implements Bounds {
  constructor(
    private readonly lists: RowLists,
    private readonly before: Time,
    private readonly after: Time,
  ) {}

  startOf(base: number, size: number, position: number, near: number): number {
    return this.search(base, size, this.lists.times![base + position], -this.before, false, near);
  }

  endOf(base: number, size: number, position: number, near: number): number {
    return this.search(base, size, this.lists.times![base + position], this.after, true, near);
  }

  touchedBy(base: number, size: number, { position, firstTime, lastTime }: Edit): Span {
    return [
      this.search(base, size, firstTime, -this.after, false, position),
      this.search(base, size, lastTime, this.before, true, position),
    ];
  }

  mirrored(): Bounds {
    return new TimeBounds(this.lists, this.after, this.before);
  }

  /** How many rows come less than `offset` after `time`, or with `orAt`, no more. Strides double away from `near`. */
  private search(base: number, size: number, time: Time, offset: Time, orAt: boolean, near: number): number {
    const times = this.lists.times!;
    let low = 0;
    let high = size;
    for (let probe = Math.min(near, size - 1), stride = 1; low < high; stride = Math.min(2 * stride, size)) {
      // A difference is exact, where a time plus a fraction of a millisecond would be rounded.
      const gap = elapsed(time, times[base + probe]);
      if (orAt ? gap <= offset : gap < offset) {
        low = probe + 1;
        probe += stride;
      } else {
        high = probe;
        probe -= stride;
      }
      if (probe < low || probe >= high) probe = (low + high) >>> 1;
    }
    return low;
  }
}
