/** A buffer above this size is given up once its bytes have been dropped. */
const KEPT_BYTES = 2 ** 22;

/** Bytes that are added at the end and dropped from the start, at a cost that does not depend on the size of the pieces. */
export class ByteBuffer {
  length = 0;
  private room = new Uint8Array(0);

  /** Valid until the next change. */
  get bytes(): Uint8Array {
    return this.room.subarray(0, this.length);
  }

  append(piece: Uint8Array): void {
    const length = this.length + piece.length;
    if (length > this.room.length) {
      const { bytes } = this;
      (this.room = new Uint8Array(Math.max(length, 2 * this.room.length))).set(bytes);
    }
    this.room.set(piece, this.length);
    this.length = length;
  }

  drop(count: number): void {
    if (count === 0) return;
    if (this.room.length > KEPT_BYTES) this.room = this.room.slice(count, this.length);
    else this.room.copyWithin(0, count, this.length);
    this.length -= count;
  }
}
