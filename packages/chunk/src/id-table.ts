import { grown } from './grow.js';

const MIN_BUCKETS = 16;

/**
 * Gives row keys, as pairs of 32-bit words, small ids that count up from 0 and are reused once deleted. It is a hash table
 * with linear probing, at most half full. Row keys are the engine's own, so its hash needs no seed.
 */
export class IdTable {
  size = 0;
  /** One more than the greatest id ever given. */
  idLimit = 0;
  private words = new Int32Array(MIN_BUCKETS);
  /** An id plus one, or 0 for an empty bucket. */
  private buckets = new Int32Array(MIN_BUCKETS);
  private shift = 28;
  private free: number[] = [];

  low(id: number): number {
    return this.words[2 * id];
  }

  high(id: number): number {
    return this.words[2 * id + 1];
  }

  /** The pair's id, or −1. */
  find(low: number, high: number): number {
    const { buckets, words } = this;
    for (let at = this.home(low, high); ; at = (at + 1) & (buckets.length - 1)) {
      const id = buckets[at] - 1;
      if (id < 0 || (words[2 * id] === low && words[2 * id + 1] === high)) return id;
    }
  }

  /** Whether `assign` has given the id, and it has not been deleted since. */
  has(id: number): boolean {
    return id >= 0 && this.find(this.low(id), this.high(id)) === id;
  }

  /** The pair's id, which is made if it has none. */
  assign(low: number, high: number): number {
    const id = this.find(low, high);
    return id >= 0 ? id : this.insert(low, high);
  }

  /** Frees an id that `assign` gave. */
  delete(id: number): void {
    const { buckets } = this;
    const mask = buckets.length - 1;
    this.size--;
    this.free.push(id);
    let hole = this.homeOf(id);
    while (buckets[hole] !== id + 1) {
      if (buckets[hole] === 0) return;
      hole = (hole + 1) & mask;
    }
    // Later entries move back into the hole, so that no tombstones build up under churn.
    for (let at = (hole + 1) & mask; buckets[at] !== 0; at = (at + 1) & mask) {
      if (((at - this.homeOf(buckets[at] - 1)) & mask) < ((at - hole) & mask)) continue;
      buckets[hole] = buckets[at];
      hole = at;
    }
    buckets[hole] = 0;
  }

  /** Forgets every pair, and gives up room that far exceeds what was in use. */
  clear(): void {
    if (this.buckets.length > 64 * Math.max(MIN_BUCKETS, this.idLimit)) {
      this.buckets = new Int32Array(MIN_BUCKETS);
      this.words = new Int32Array(MIN_BUCKETS);
      this.shift = 28;
    } else {
      this.buckets.fill(0);
    }
    this.size = this.idLimit = this.free.length = 0;
  }

  private insert(low: number, high: number): number {
    this.size++;
    const id = this.free.pop() ?? this.idLimit++;
    this.words = grown(this.words, 2 * this.idLimit);
    this.words[2 * id] = low;
    this.words[2 * id + 1] = high;
    if (2 * this.size > this.buckets.length) {
      const old = this.buckets;
      this.buckets = new Int32Array(2 * old.length);
      this.shift--;
      for (let at = 0; at < old.length; at++) if (old[at] !== 0) this.place(old[at] - 1);
    }
    this.place(id);
    return id;
  }

  private place(id: number): void {
    const { buckets } = this;
    let at = this.homeOf(id);
    while (buckets[at] !== 0) at = (at + 1) & (buckets.length - 1);
    buckets[at] = id + 1;
  }

  private homeOf(id: number): number {
    return this.home(this.words[2 * id], this.words[2 * id + 1]);
  }

  private home(low: number, high: number): number {
    const mixed = Math.imul(high, 0x85ebca6b);
    return Math.imul(mixed ^ (mixed >>> 15) ^ low, 0x9e3779b1) >>> this.shift;
  }
}
