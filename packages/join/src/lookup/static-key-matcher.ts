import { anyNegative, grown } from '@tickframe/chunk/internal';
import { type RowSequence, RowSet } from '@tickframe/rowset';
import type { Side } from '../matching/side.js';
import { Choice, type Duplicates, KeyMatcher } from './key-matcher.js';

/** A match by key against a right side that never changes, which needs no more than the chosen row of each slot. */
export class StaticKeyMatcher extends KeyMatcher {
  /**
   * While the right rows are consecutive and their keys all differ, as in most reference tables, a slot is its row's
   * position. This is then the first row's key, and `chosen` is not needed. Otherwise it is −1.
   */
  private firstKey: number;

  constructor(
    left: Side,
    private readonly right: Side,
    duplicates: Duplicates,
    isExact: boolean,
  ) {
    super(left, isExact);
    const { rows } = right.node;
    const { index } = right;
    this.firstKey = rows.first ?? -1;
    // With no key columns, slot 0 is there even if no right row is.
    this.chosen = Float64Array.of(Choice.None);
    let position = 0;
    right.forEach(rows, false, (keys, slots) => {
      if (this.firstKey >= 0) {
        const end = position + keys.size;
        if (index.slotLimit === end && keys.at(keys.size - 1) === this.firstKey + end - 1) return void (position = end);
        this.spellOut(position);
      }
      this.chosen = grown(this.chosen, index.slotLimit, Choice.None);
      choose(this.chosen, keys, slots, duplicates);
    });
  }

  apply(): RowSet {
    return new RowSet();
  }

  protected countOf(slot: number): number {
    let count = 0;
    this.right.forEach(this.right.node.rows, false, ({ size }, slots) => {
      for (let i = 0; i < size; i++) if (slots[i] === slot) count++;
    });
    return count;
  }

  protected override lookUp(slots: Int32Array, rightKeys: Float64Array, size: number): boolean {
    const { firstKey } = this;
    if (firstKey < 0) return super.lookUp(slots, rightKeys, size);
    return offsetSlots(slots, firstKey, rightKeys, size);
  }

  /** Fills `chosen` for the first `count` slots, which were their rows' positions. */
  private spellOut(count: number): void {
    const chosen = (this.chosen = new Float64Array(count));
    for (let slot = 0; slot < count; slot++) chosen[slot] = this.firstKey + slot;
    this.firstKey = -1;
  }
}

function choose(chosen: Float64Array, { keys, size }: RowSequence, slots: Int32Array, duplicates: Duplicates): void {
  for (let i = 0; i < size; i++) {
    const slot = slots[i];
    if (chosen[slot] === Choice.None || duplicates === 'last') chosen[slot] = keys[i];
    else if (duplicates === 'error') chosen[slot] = Choice.Several;
  }
}

function offsetSlots(slots: Int32Array, firstKey: number, rightKeys: Float64Array, size: number): boolean {
  if (firstKey === 0) {
    rightKeys.set(slots.subarray(0, size));
    return !anyNegative(slots, size);
  }
  let all = 0;
  for (let i = 0; i < size; i++) {
    const slot = slots[i];
    rightKeys[i] = slot < 0 ? Choice.None : firstKey + slot;
    all |= slot;
  }
  return all >= 0;
}
