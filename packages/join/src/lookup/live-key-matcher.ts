import { grown } from '@tickframe/chunk/internal';
import { RowsByKey } from '@tickframe/grouping/internal';
import { RowSet } from '@tickframe/rowset';
import type { Side, SideChange } from '../matching/side.js';
import { Choice, type Duplicates, KeyMatcher } from './key-matcher.js';

/** A match by key against a right side that changes. */
export class LiveKeyMatcher extends KeyMatcher {
  private readonly rightGroups: RowsByKey;
  /** Only where a change on the right must find left rows that are already there. */
  private readonly leftGroups: RowsByKey | null;

  constructor(
    left: Side,
    private readonly right: Side,
    private readonly duplicates: Duplicates,
    isExact: boolean,
  ) {
    super(left, isExact);
    this.rightGroups = new RowsByKey(right, right.node);
    this.leftGroups = left.node.changes === 'blink' ? null : new RowsByKey(left, left.node);
    this.chosen = grown(this.chosen, right.index.slotLimit, Choice.None);
    for (let slot = 0; slot < right.index.slotLimit; slot++) this.choose(slot);
  }

  apply(left: SideChange | null, right: SideChange | null, editsMatter: boolean): RowSet {
    const { leftGroups, rightGroups } = this;
    const touched = new Set<number>();
    /** The slots whose row in force left, moved or was edited. Another row may now have its key. */
    const disturbed = new Set<number>();
    if (left !== null) leftGroups?.apply(left, (_event, slot) => touched.add(slot));
    if (right !== null) {
      rightGroups.apply(right, (event, slot, key) => {
        touched.add(slot);
        if (event !== 'enter' && key === this.chosen[slot]) disturbed.add(slot);
      });
    }
    for (const slot of touched) if (this.choose(slot)) disturbed.add(slot);
    if (right !== null && editsMatter) {
      this.right.forEach(right.edited, false, (keys, slots) => {
        for (let i = 0; i < keys.size; i++) if (keys.at(i) === this.chosen[slots[i]]) disturbed.add(slots[i]);
      });
    }
    const doubtful = leftGroups?.unionOf(disturbed) ?? new RowSet();
    for (const slot of touched)
      if (rightGroups.sizeOf(slot) === 0 && !leftGroups?.sizeOf(slot)) this.right.index.release(slot);
    return doubtful;
  }

  protected countOf(slot: number): number {
    return this.rightGroups.sizeOf(slot);
  }

  /** Whether the slot's choice changed. */
  private choose(slot: number): boolean {
    const { rightGroups, duplicates } = this;
    const before = (this.chosen = grown(this.chosen, slot + 1, Choice.None))[slot];
    const isAmbiguous = duplicates === 'error' && rightGroups.sizeOf(slot) > 1;
    this.chosen[slot] = isAmbiguous
      ? Choice.Several
      : ((duplicates === 'last' ? rightGroups.last(slot) : rightGroups.first(slot)) ?? Choice.None);
    return this.chosen[slot] !== before;
  }
}
