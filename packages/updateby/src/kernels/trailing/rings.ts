import { grown } from '@tickframe/chunk/internal';

/** The fields of a key's marks. An enum, since a hot loop would have to load a module's constants. */
export const enum Mark {
  /** The entry for the key's next row. While it has no ring, that of its latest row. */
  Next,
  /** The last entry of its ring, or 0 while it has none. */
  Last,
  /** How many rows are in its window. */
  Rows,
  /** How many of those are null. */
  Nulls,
  Width,
}

/**
 * Says which entry each row of a trailing window uses. A key's rows go round a ring of entries as long as the window.
 * Its first few rows are only chained, each taking the next unused entry, so that a rare key costs no more than its rows.
 */
export class Rings {
  /** By key. */
  marks: Int32Array = new Int32Array(0);
  /** Two numbers each, which start as zeros. */
  entries: Float64Array = new Float64Array(0);
  /** By entry: 1 if its row is null. Empty until there is a null. */
  absent: Uint8Array = new Uint8Array(0);
  /** Entry 0 is never used. */
  used = 1;
  /** By chained entry: that of the key's row before. */
  private links = new Int32Array(0);
  private readonly longestChain: number;

  constructor(readonly length: number) {
    this.longestChain = Math.min(length - 1, Math.max(6, length >> 3));
  }

  /** Makes room for the keys below `limit`. */
  grow(limit: number): void {
    const { length } = this.marks;
    if (length < Mark.Width * limit) this.marks = grown(this.marks, Mark.Width * limit).fill(0, length);
  }

  /**
   * Gives each row from `start` on its entry, as the complement if that is the last of a ring, and the number of rows in
   * its window. It stops at a row whose key first needs a ring, and returns that row or `size`.
   */
  place(keys: Int32Array, start: number, size: number, places: Int32Array, counts: Int32Array): number {
    const { marks, length, used } = this;
    let i = start;
    for (; i < size; i++) {
      const at = keys[i] << 2;
      const last = marks[at | Mark.Last];
      const rows = marks[at | Mark.Rows];
      if (last !== 0) {
        const place = marks[at];
        const isLast = -(place === last) | 0;
        places[i] = place ^ isLast;
        marks[at] = (place + 1 - (length & isLast)) | 0;
      } else if (rows < this.longestChain) {
        places[i] = this.chain(at);
      } else {
        break;
      }
      counts[i] = marks[at | Mark.Rows] = (rows + +(rows < length)) | 0;
    }
    // They are zeros already, but new memory that is read before it is written costs two page faults.
    if (this.used > used) this.entries = doubled(this.entries, 2 * this.used).fill(0, 2 * used, 2 * this.used);
    return i;
  }

  /** Takes the null rows of each window off its count, for rows that `place` has seen. */
  discountNulls(
    keys: Int32Array,
    nulls: Uint8Array | null,
    start: number,
    end: number,
    places: Int32Array,
    counts: Int32Array,
  ): void {
    const { marks } = this;
    const absent = (this.absent = grown(this.absent, this.used));
    for (let i = start; i < end; i++) {
      const at = (keys[i] << 2) | Mark.Nulls;
      const place = places[i] ^ (places[i] >> 31);
      const isNull = nulls === null ? 0 : nulls[i];
      counts[i] -= marks[at] += isNull - absent[place];
      absent[place] = isNull;
    }
  }

  /** Gives a key its ring, which takes over the rows of its chain. */
  addRing(key: number): void {
    const { marks, links, used: first } = this;
    const at = Mark.Width * key;
    const rows = marks[at + Mark.Rows];
    this.used += this.length;
    const entries = (this.entries = doubled(this.entries, 2 * this.used));
    const hasNulls = marks[at + Mark.Nulls] > 0;
    if (hasNulls) this.absent = grown(this.absent, this.used);
    for (let to = first + rows - 1, from = marks[at]; to >= first; to--, from = links[from]) {
      entries[2 * to] = entries[2 * from];
      if (hasNulls) this.absent[to] = this.absent[from];
    }
    marks[at] = first + rows;
    marks[at + Mark.Last] = this.used - 1;
  }

  private chain(at: number): number {
    const entry = this.used++;
    if (entry >= this.links.length) this.links = doubled(this.links, entry + 1);
    this.links[entry] = this.marks[at];
    return (this.marks[at] = entry);
  }
}

/** These arrays grow with the rows of a load, so they take longer strides than `grown` does. */
function doubled<T extends Float64Array | Int32Array>(array: T, length: number): T {
  return array.length >= length ? array : grown(array, Math.max(length, 2 * array.length));
}
