/** An entry is a time, as a double and what that leaves out, and a row key. */
const WIDTH = 3;
const LEAF_LENGTH = 64 * WIDTH;

/** One key's rows in order of time, and then of row key. */
export class Timeline {
  private readonly leaves: number[][] = [];
  /** Where the latest `seek` stopped. */
  private leaf = 0;
  private at = 0;

  get isEmpty(): boolean {
    return this.leaves.length === 0;
  }

  add(time: number, rest: number, key: number): void {
    const { leaves } = this;
    if (leaves.length === 0) return void leaves.push([time, rest, key]);
    this.seek(time, rest, key);
    const entries = leaves[this.leaf];
    const appends = this.at === entries.length;
    if (appends) entries.push(time, rest, key);
    else entries.splice(this.at, 0, time, rest, key);
    // Rows mostly arrive in order, and then a full leaf will get no more.
    const isLast = appends && this.leaf === leaves.length - 1;
    if (entries.length > LEAF_LENGTH)
      leaves.splice(this.leaf + 1, 0, entries.splice(isLast ? LEAF_LENGTH : LEAF_LENGTH / 2));
  }

  delete(time: number, rest: number, key: number): void {
    this.seek(time, rest, key);
    const entries = this.leaves[this.leaf];
    entries.splice(this.at - WIDTH, WIDTH);
    if (entries.length === 0) this.leaves.splice(this.leaf, 1);
  }

  /** Gives an entry a key that keeps its place. */
  rekey(time: number, rest: number, key: number, newKey: number): void {
    this.seek(time, rest, key);
    this.leaves[this.leaf][this.at - 1] = newKey;
  }

  /** The key of the last entry at or before this one, or NaN. */
  floor(time: number, rest: number, key: number): number {
    if (this.isEmpty) return NaN;
    this.seek(time, rest, key);
    return this.at === 0 ? NaN : this.leaves[this.leaf][this.at - 1];
  }

  /** Visits the entries after this one, for as long as `visit` returns true. */
  forEachAfter(
    time: number,
    rest: number,
    key: number,
    visit: (time: number, rest: number, key: number) => boolean,
  ): void {
    if (this.isEmpty) return;
    this.seek(time, rest, key);
    for (let { leaf, at } = this; leaf < this.leaves.length; leaf++, at = 0) {
      for (const entries = this.leaves[leaf]; at < entries.length; at += WIDTH) {
        if (!visit(entries[at], entries[at + 1], entries[at + 2])) return;
      }
    }
  }

  /** Stops just past the last entry that is at or before this one. The end is tried first, as most times are new. */
  private seek(time: number, rest: number, key: number): void {
    const { leaves } = this;
    let low = 0;
    for (let high = leaves.length - 1, middle = high; low < high; middle = (low + high + 1) >> 1) {
      if (isAfter(leaves[middle], 0, time, rest, key)) high = middle - 1;
      else low = middle;
    }
    const entries = leaves[(this.leaf = low)];
    low = 0;
    for (let high = entries.length / WIDTH, middle = high - 1; low < high; middle = (low + high) >> 1) {
      if (isAfter(entries, WIDTH * middle, time, rest, key)) high = middle;
      else low = middle + 1;
    }
    this.at = WIDTH * low;
  }
}

function isAfter(entries: number[], at: number, time: number, rest: number, key: number): boolean {
  if (entries[at] !== time) return entries[at] > time;
  return entries[at + 1] !== rest ? entries[at + 1] > rest : entries[at + 2] > key;
}
