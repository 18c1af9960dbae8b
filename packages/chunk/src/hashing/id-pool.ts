import { grown } from '../grow.js';

/** No other code runs while it is in use, so all pools share it. */
let upcoming = /* @__PURE__ */ new Int32Array(0);

/** Hands out ids that count up from 0, reusing those given back, and guesses how many will be needed. */
export class IdPool {
  /** One more than the greatest id ever given. */
  limit = 0;
  /** How many rows the current load has brought, and how many it has yet to. */
  private rowsSeen = 0;
  rowsToCome = 0;
  private sizeBefore = 0;
  private readonly free: number[] = [];

  get size(): number {
    return this.limit - this.free.length;
  }

  take(): number {
    return this.free.length > 0 ? this.free.pop()! : this.limit++;
  }

  /** What `count` calls of `take` would give, for a loop that handles nothing but arrays. It lasts until the next call. */
  upcoming(count: number): Int32Array {
    const { free, limit } = this;
    const ids = (upcoming = grown(upcoming, count));
    const reused = Math.min(count, free.length);
    for (let i = 0; i < reused; i++) ids[i] = free[free.length - 1 - i];
    countUp(ids, reused, count, limit - reused);
    return ids;
  }

  /** Takes the first `count` of those. */
  takeUpcoming(count: number): void {
    this.limit = this.limitAfter(count);
    if (this.free.length > 0) this.free.length = Math.max(0, this.free.length - count);
  }

  give(id: number): void {
    this.free.push(id);
  }

  /** The ids in use, in ascending order. */
  inUse(): Int32Array {
    const ids = new Int32Array(this.limit);
    for (const id of this.free) ids[id] = -1;
    return ids.subarray(0, listZeros(ids));
  }

  /** Starts a load of this many rows. */
  expect(rows: number): void {
    this.rowsSeen = 0;
    this.rowsToCome = rows;
    this.sizeBefore = this.size;
  }

  noteRows(rows: number): void {
    this.rowsSeen += rows;
    this.rowsToCome = Math.max(0, this.rowsToCome - rows);
  }

  /** The `limit` after `count` more calls of `take`. */
  limitAfter(count: number): number {
    return this.limit + Math.max(0, count - this.free.length);
  }

  /**
   * A guess at the `limit` once the load is over, so that a table is sized once and not doubled again and again. Of n rows
   * drawn from k keys, about n² / 2k repeat one before them. Skewed keys make the guess low, which only means growing later.
   */
  likelyLimit(): number {
    const { rowsSeen, rowsToCome } = this;
    const repeats = rowsSeen - (this.size - this.sizeBefore);
    if (rowsToCome === 0 || rowsSeen < 4096 || 2 * repeats > rowsSeen) return this.limit;
    const keys = rowsSeen ** 2 / (2 * Math.max(0.5, repeats)) - rowsSeen / 3;
    return Math.max(this.limit, this.sizeBefore + Math.ceil(-keys * Math.expm1(-(rowsSeen + rowsToCome) / keys)));
  }
}

function countUp(ids: Int32Array, start: number, end: number, offset: number): void {
  for (let i = start; i < end; i++) ids[i] = offset + i;
}

/** Moves the positions of the zeros to the front, and says how many there are. */
function listZeros(items: Int32Array): number {
  let count = 0;
  for (let i = 0; i < items.length; i++) if (items[i] === 0) items[count++] = i;
  return count;
}
