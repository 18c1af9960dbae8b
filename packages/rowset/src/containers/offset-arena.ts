/** V8 keeps a typed array this short in its own heap, where it is cheap to make. */
export const SMALL_CAPACITY = 32;
const MAX_SLAB = 16384;

/**
 * Room for the arrays of one result. Making a buffer costs more than filling it, so they are cut from slabs, which grow
 * with the result. No slab serves two results, so a lasting set does not hold on to the room of a passing one.
 */
export class OffsetArena {
  private slab: ArrayBuffer | null = null;
  private free = 0;
  private total = 0;

  copy(offsets: Uint16Array, size: number): Uint16Array {
    if (size <= SMALL_CAPACITY) return offsets.slice(0, size);
    if (size > this.free) {
      this.free = Math.max(size, Math.min(MAX_SLAB, this.total >> 1));
      this.slab = new ArrayBuffer(2 * this.free);
    }
    this.total = Math.min(2 * MAX_SLAB, this.total + size);
    const copy = new Uint16Array(this.slab!, 2 * (this.free -= size), size);
    copy.set(offsets.subarray(0, size));
    return copy;
  }
}
