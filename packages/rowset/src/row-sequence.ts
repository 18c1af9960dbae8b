const NO_BUFFER = /* @__PURE__ */ new Float64Array(0);

/**
 * A batch of row keys: what columns are read and written by. It can be pointed at new keys again and again, and a run
 * of consecutive keys is never written out unless someone asks for `keys`.
 */
export class RowSequence {
  size = 0;
  /** The first key when the keys are consecutive and ascending, else −1. */
  rangeFirst = -1;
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
      for (let i = 0; i < size; i++) keys[i] = rangeFirst + i;
      this.written = true;
    }
    return this.buffer;
  }

  at(index: number): number {
    return this.rangeFirst >= 0 ? this.rangeFirst + index : this.buffer[index];
  }

  /** Points at `size` consecutive keys. */
  setRange(first: number, size: number): this {
    this.size = size;
    this.rangeFirst = first;
    this.written = false;
    return this;
  }

  /** Points at the first `size` items of `keys`, in any order and without copying them. */
  setKeys(keys: Float64Array, size: number): this {
    this.size = size;
    this.rangeFirst = -1;
    this.buffer = keys;
    this.written = true;
    return this;
  }

  /** Points at `size` keys in the sequence's own buffer, and returns that buffer for the caller to fill. */
  prepare(size: number): Float64Array {
    return this.setKeys(this.room(size), size).buffer;
  }

  private room(size: number): Float64Array {
    if (this.own.length < size) this.own = new Float64Array(Math.max(size, 2 * this.own.length, 8));
    return this.own;
  }
}

const spare: RowSequence[] = [];

/** Lends a sequence for one walk. One that a throw keeps from coming back is simply collected. */
export function borrowSequence(): RowSequence {
  return spare.pop() ?? new RowSequence();
}

export function returnSequence(sequence: RowSequence): void {
  spare.push(sequence);
}
