import { grown } from '@tickframe/chunk/internal';

/** This many are sorted by insertion sooner than the built-in sort returns. */
const MAX_INSERTED = 32;

/** The slots that a cycle has touched, each listed once. Clearing costs what was touched. */
export class TouchedSlots {
  size = 0;
  /** The first `size` items are the slots. */
  slots = new Int32Array(1);
  private marks = new Uint8Array(0);

  /** Makes room for slots below `limit`. */
  grow(limit: number): void {
    this.marks = grown(this.marks, limit);
    this.slots = grown(this.slots, limit + 1);
  }

  add(slot: number): void {
    this.slots[this.size] = slot;
    this.size += 1 - this.marks[slot];
    this.marks[slot] = 1;
  }

  addAll(touched: Int32Array, count: number): void {
    const { slots, marks } = this;
    let { size } = this;
    for (let i = 0; i < count; i++) {
      const slot = touched[i];
      slots[size] = slot;
      size += 1 - marks[slot];
      marks[slot] = 1;
    }
    this.size = size;
  }

  /** Puts the slots in ascending order. */
  sort(): void {
    const { slots, marks, size } = this;
    if (size > marks.length / 32) {
      for (let slot = 0, count = 0; count < size; slot++) {
        slots[count] = slot;
        count += marks[slot];
      }
    } else if (size > MAX_INSERTED) {
      slots.subarray(0, size).sort();
    } else {
      for (let i = 1; i < size; i++) {
        const slot = slots[i];
        let at = i;
        for (; at > 0 && slots[at - 1] > slot; at--) slots[at] = slots[at - 1];
        slots[at] = slot;
      }
    }
  }

  clear(): void {
    for (let i = 0; i < this.size; i++) this.marks[this.slots[i]] = 0;
    this.size = 0;
  }
}
