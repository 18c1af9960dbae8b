import { RowsByKey } from '@tickframe/grouping/internal';
import type { ReadonlyRowSet } from '@tickframe/rowset';
import type { Side, SideChange } from '../matching/side.js';
import { checkJoinSize, type JoinType, type LoadedPairs } from './load-pairs.js';
import { NO_LEFT, NO_RIGHT, PairList } from './pair-list.js';

/** One side's rows in a cycle's change, by slot. */
type BySlot = Map<number, number[]>;

/** One side's groups. Where the other side's rows must show even when unmatched, an empty group holds a stand-in. */
class Members extends RowsByKey {
  constructor(
    readonly input: Side,
    slots: Int32Array,
    readonly standIns: readonly number[],
  ) {
    super(input, input.node, slots);
  }

  of(slot: number): ArrayLike<number> {
    return this.sizeOf(slot) === 0 ? this.standIns : this.keysOf(slot);
  }

  bySlot(rows: ReadonlyRowSet | undefined, previous: boolean): BySlot {
    const groups: BySlot = new Map();
    if (rows === undefined) return groups;
    this.input.forEach(rows, previous, (keys, slots) => {
      for (let i = 0; i < keys.size; i++) listOf(groups, slots[i]).push(keys.at(i));
    });
    return groups;
  }

  /** The rows that leave and enter, stand-ins included. */
  turnover(change: SideChange | null): { leaving: BySlot; entering: BySlot } {
    const leaving = this.bySlot(change?.leaving, true);
    const entering = this.bySlot(change?.entering, false);
    const emptied = [...leaving].filter(([slot, rows]) => rows.length === this.sizeOf(slot) && !entering.has(slot));
    for (const slot of entering.keys()) if (this.sizeOf(slot) === 0) leaving.set(slot, [...this.standIns]);
    for (const [slot] of emptied) entering.set(slot, [...this.standIns]);
    return { leaving, entering };
  }
}

function listOf(groups: BySlot, slot: number): number[] {
  return groups.get(slot) ?? groups.set(slot, []).get(slot)!;
}

/** What a cycle does to the pairs. Each list may name a pair twice. */
export interface PairChange {
  /** By the input keys from before the cycle, like `moved`, which may also name removed pairs. */
  readonly removed: PairList;
  readonly moved: PairList;
  readonly added: PairList;
  /** It may also name added pairs. */
  readonly edited: PairList;
}

/** Which left rows go with which right rows. */
export class Pairing {
  private readonly left: Members;
  private readonly right: Members;
  private size: number;

  constructor(left: Side, right: Side, type: JoinType, { lefts, leftSlots, rightSlots }: LoadedPairs) {
    this.left = new Members(left, leftSlots, type === 'full' ? [NO_LEFT] : []);
    this.right = new Members(right, rightSlots, type === 'inner' ? [] : [NO_RIGHT]);
    this.size = lefts.length;
  }

  apply(leftChange: SideChange | null, rightChange: SideChange | null, rightEditsMatter: boolean): PairChange {
    const { left, right } = this;
    const [lefts, rights] = [left.turnover(leftChange), right.turnover(rightChange)];
    const removed = this.pairsWith(lefts.leaving, rights.leaving);
    const moved = this.pairsWith(left.bySlot(leftChange?.moved, true), right.bySlot(rightChange?.moved, true));
    const touched = new Set(
      [lefts, rights].flatMap(({ leaving, entering }) => [...leaving.keys(), ...entering.keys()]),
    );
    for (const slot of touched) this.size -= this.countOf(slot);
    if (leftChange !== null) left.apply(leftChange);
    if (rightChange !== null) right.apply(rightChange);
    for (const slot of touched) this.size += this.countOf(slot);
    checkJoinSize(this.size);
    const added = this.pairsWith(lefts.entering, rights.entering);
    const edited = this.pairsWith(
      left.bySlot(leftChange?.edited, false),
      right.bySlot(rightEditsMatter ? rightChange?.edited : undefined, false),
    );
    for (const slot of touched) if (left.sizeOf(slot) + right.sizeOf(slot) === 0) left.input.index.release(slot);
    return { removed, moved, added, edited };
  }

  /** The pairs that these rows have as the groups stand. */
  private pairsWith(lefts: BySlot, rights: BySlot): PairList {
    const pairs = new PairList();
    for (const [slot, rows] of lefts) if (rows.length > 0) pairs.pushProduct(rows, this.right.of(slot));
    for (const [slot, rows] of rights) if (rows.length > 0) pairs.pushProduct(this.left.of(slot), rows);
    return pairs;
  }

  private countOf(slot: number): number {
    const [lefts, rights] = [this.left.sizeOf(slot), this.right.sizeOf(slot)];
    return lefts + rights === 0 ? 0 : (lefts || this.left.standIns.length) * (rights || this.right.standIns.length);
  }
}
