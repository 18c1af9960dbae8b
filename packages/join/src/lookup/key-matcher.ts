import type { WritableChunk } from '@tickframe/chunk';
import { grown } from '@tickframe/chunk/internal';
import { type RowSequence, RowSet } from '@tickframe/rowset';
import { TickframeError } from '@tickframe/values';
import { SideGroups } from '../matching/side-groups.js';
import type { Side, SideChange } from '../matching/side.js';
import type { Matcher } from './lookup-node.js';

export type Duplicates = 'error' | 'first' | 'last';

const NONE = -1;
const SEVERAL = -2;

/** Matches by key alone. */
export class KeyMatcher implements Matcher {
  private readonly rightGroups: SideGroups;
  /** Only where a change on the right must find left rows that are already there. */
  private readonly leftGroups: SideGroups | null;
  /** By slot: the key of the right row in force, `NONE` or `SEVERAL`. */
  private chosen = new Float64Array(0);

  constructor(
    private readonly left: Side,
    private readonly right: Side,
    private readonly duplicates: Duplicates,
    private readonly isExact: boolean,
  ) {
    this.rightGroups = new SideGroups(right);
    this.leftGroups = right.isLive && left.node.changes !== 'blink' ? new SideGroups(left) : null;
    for (let slot = 0; slot < right.index.slotLimit; slot++) this.choose(slot);
  }

  match(leftKeys: RowSequence, out: WritableChunk): void {
    const slots = this.left.find(leftKeys);
    const { size, float64: rightKeys } = out;
    if (lookUp(this.chosen, slots, rightKeys, size)) return;
    for (let i = 0; i < size; i++) {
      if (rightKeys[i] >= 0) continue;
      if (rightKeys[i] === SEVERAL || this.isExact) throw this.refusal(leftKeys.at(i), slots[i]);
      out.setNull(i);
    }
  }

  apply(left: SideChange | null, right: SideChange | null, editsMatter: boolean): RowSet {
    const { leftGroups, rightGroups } = this;
    const touched = new Set<number>();
    /** The slots whose row in force left, moved or was edited. Another row may now have its key. */
    const disturbed = new Set<number>();
    if (left !== null) leftGroups?.apply(left, (slot) => touched.add(slot));
    if (right !== null) {
      rightGroups.apply(right, (slot, oldKey) => {
        touched.add(slot);
        if (oldKey >= 0 && oldKey === this.chosen[slot]) disturbed.add(slot);
      });
    }
    for (const slot of touched) if (this.choose(slot)) disturbed.add(slot);
    if (right !== null && editsMatter) {
      this.right.forEach(right.edited, false, (keys, slots) => {
        for (let i = 0; i < keys.size; i++) if (keys.at(i) === this.chosen[slots[i]]) disturbed.add(slots[i]);
      });
    }
    const doubtful = new RowSet();
    for (const slot of disturbed) if (leftGroups !== null) doubtful.addAll(leftGroups.peek(slot));
    for (const slot of touched)
      if (rightGroups.sizeOf(slot) === 0 && !leftGroups?.sizeOf(slot)) this.right.index.release(slot);
    return doubtful;
  }

  /** Whether the slot's choice changed. */
  private choose(slot: number): boolean {
    const { rightGroups, duplicates } = this;
    const before = (this.chosen = grown(this.chosen, slot + 1, NONE))[slot];
    const isAmbiguous = duplicates === 'error' && rightGroups.sizeOf(slot) > 1;
    this.chosen[slot] = isAmbiguous
      ? SEVERAL
      : ((duplicates === 'last' ? rightGroups.last(slot) : rightGroups.first(slot)) ?? NONE);
    return this.chosen[slot] !== before;
  }

  private refusal(leftKey: number, slot: number): TickframeError {
    const count = slot < 0 ? 0 : this.rightGroups.sizeOf(slot);
    const row = `Left row ${this.left.node.rows.find(leftKey)}, with ${this.left.describeKey(leftKey)},`;
    if (count === 0)
      return new TickframeError('MISSING_KEY', `${row} has no right row. naturalJoin would give it nulls.`);
    const hint = "Use naturalJoin with duplicates: 'first' or 'last', or join for every pair.";
    return new TickframeError('DUPLICATE_KEY', `${row} has ${count} right rows. ${hint}`);
  }
}

/** Whether every row has exactly one right row. */
function lookUp(chosen: Float64Array, slots: Int32Array, rightKeys: Float64Array, size: number): boolean {
  let misses = 0;
  for (let i = 0; i < size; i++) {
    const slot = slots[i];
    const key = slot < 0 ? NONE : chosen[slot];
    rightKeys[i] = key;
    misses |= +(key < 0);
  }
  return misses === 0;
}
