import { listBits } from './containers/bitmap-container.js';
import { rangeError } from './errors.js';
import type { Form } from './forms/form.js';

const NO_BUFFER = /* @__PURE__ */ new Float64Array(0);

/** So many keys are given as bits if at least one in eight is set, so that a column can be read without listing them. */
const MIN_BITS = 2048;
const MAX_BITS = 16384;

/**
 * A batch of row keys: what columns are read and written by. It can be pointed at new keys again and again, and a run
 * of consecutive keys is never written out unless someone asks for `keys`.
 */
export class RowSequence {
  size = 0;
  /** The first key when the keys are consecutive and ascending, else −1. */
  rangeFirst = -1;
  /** @internal Set while the keys are dense, and given as bits: bit 0 of the first word stands for `bitsFirst`. */
  bits: Int32Array | null = null;
  /** @internal */
  bitsFirst = 0;
  private ownBits: Int32Array | null = null;
  private buffer: Float64Array = NO_BUFFER;
  private own: Float64Array = NO_BUFFER;
  private written = true;

  /** A sequence of these keys, in this order. */
  static of(...keys: number[]): RowSequence {
    return new RowSequence().setKeys(Float64Array.from(keys), keys.length);
  }

  /** The keys are the first `size` items. Do not write to it. */
  get keys(): Float64Array {
    if (!this.written) {
      const { size, rangeFirst } = this;
      const keys = (this.buffer = this.room(size));
      if (this.bits !== null) listBits(this.bits, 0, keys, size, 0, this.bitsFirst);
      else for (let i = 0; i < size; i++) keys[i] = rangeFirst + i;
      this.written = true;
    }
    return this.buffer;
  }

  at(index: number): number {
    return this.rangeFirst >= 0 ? this.rangeFirst + index : this.keys[index];
  }

  /** Copies the keys to `out`, from `offset` on, and returns how many there are. */
  fillKeys(out: Float64Array, offset = 0): number {
    const { size } = this;
    checkRoom(out, offset, size);
    for (let i = 0; i < size; i++) out[offset + i] = this.at(i);
    return size;
  }

  /** Writes the first and last key of each run to `out`, from `offset` on, and returns how many runs there are. */
  fillRanges(out: Float64Array, offset = 0): number {
    const { size } = this;
    let runs = 0;
    for (let i = 0; i < size; i++, runs++) {
      checkRoom(out, offset, 2 * runs + 2);
      out[offset + 2 * runs] = this.at(i);
      if (this.rangeFirst >= 0) i = size - 1;
      else while (i + 1 < size && this.at(i + 1) === this.at(i) + 1) i++;
      out[offset + 2 * runs + 1] = this.at(i);
    }
    return runs;
  }

  /** Points at `size` consecutive keys. */
  setRange(first: number, size: number): this {
    this.size = size;
    this.rangeFirst = first;
    this.bits = null;
    this.written = false;
    return this;
  }

  /** Points at the first `size` items of `keys`, in any order and without copying them. */
  setKeys(keys: Float64Array, size: number): this {
    this.size = size;
    this.rangeFirst = -1;
    this.bits = null;
    this.buffer = keys;
    this.written = true;
    return this;
  }

  /** Points at `size` keys in the sequence's own buffer, and returns that buffer for the caller to fill. */
  prepare(size: number): Float64Array {
    return this.setKeys(this.room(size), size).buffer;
  }

  /** @internal Points at `size` keys of a form as bits, and gives the key after them. It gives −1 unless they are dense. */
  setBits(form: Form, first: number, size: number): number {
    if (size < MIN_BITS || size > MAX_BITS || form.fillBits === undefined) return -1;
    const room = (this.ownBits ??= new Int32Array(MAX_BITS / 4)).subarray(0, size >> 2);
    const count = form.fillBits(first, room, size);
    if (count === 0) return -1;
    this.setRange(-1, size).bits = room.subarray(0, count);
    this.bitsFirst = first - (first & 31);
    return this.bitsFirst + 32 * count - Math.clz32(room[count - 1]);
  }

  private room(size: number): Float64Array {
    if (this.own.length < size) this.own = new Float64Array(Math.max(size, 2 * this.own.length, 8));
    return this.own;
  }
}

function checkRoom(out: Float64Array, offset: number, count: number): void {
  if (!(Number.isInteger(offset) && offset >= 0 && offset + count <= out.length)) {
    throw rangeError('INVALID_ARGUMENT', `A buffer of ${out.length} has no room for ${count} items at ${offset}`);
  }
}

/** Points `sequence` at the first `count` keys at or above `from`, which must exist. Returns the key after them. */
export function pointAtKeys(sequence: RowSequence, form: Form, from: number, count: number): number {
  const first = form.ceiling(from);
  if (form.hasRange(first, first + (count - 1))) {
    sequence.setRange(first, count);
    return first + count;
  }
  const next = sequence.setBits(form, first, count);
  if (next >= 0) return next;
  form.fillKeys(first, sequence.prepare(count), count);
  return sequence.at(count - 1) + 1;
}

const spare: RowSequence[] = [];

/** Lends a sequence for one walk. One that a throw keeps from coming back is simply collected. */
export function borrowSequence(): RowSequence {
  return spare.pop() ?? new RowSequence();
}

export function returnSequence(sequence: RowSequence): void {
  spare.push(sequence);
}
