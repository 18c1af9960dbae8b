type TypedClass<T> = {
  new (buffer: ArrayBuffer, start: number, length: number): T;
  readonly BYTES_PER_ELEMENT: number;
};

/** Bytes after every array that may be read, so that a loop can load a whole word at its last item. */
export const PADDING = 8;

/** Hands out arrays that last for one page or batch. Fresh memory for each would cost more than decoding it. */
export class Arena {
  private buffer = new ArrayBuffer(PADDING);
  private used = 0;

  /** An array that holds anything at first, and is good until `reset`. */
  take<T>(Typed: TypedClass<T>, length: number): T {
    const size = 8 * Math.ceil((length * Typed.BYTES_PER_ELEMENT) / 8);
    if (this.used + size + PADDING > this.buffer.byteLength) {
      this.buffer = new ArrayBuffer(size + Math.min(size + 2 * this.buffer.byteLength, 2 ** 26) + PADDING);
      this.used = 0;
    }
    const array = new Typed(this.buffer, this.used, length);
    this.used += size;
    return array;
  }

  copyOf(bytes: Uint8Array): Uint8Array {
    const copy = this.take(Uint8Array, bytes.length);
    copy.set(bytes);
    return copy;
  }

  reset(): void {
    this.used = 0;
  }
}
