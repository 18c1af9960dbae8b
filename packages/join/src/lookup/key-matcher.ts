import type { WritableChunk } from '@tickframe/chunk';
import type { RowSequence, RowSet } from '@tickframe/rowset';
import { TickframeError } from '@tickframe/values';
import type { Side, SideChange } from '../matching/side.js';
import type { Matcher } from './lookup-node.js';

export type Duplicates = 'error' | 'first' | 'last';

/** What a slot has in place of one right row. An enum, since a loop that reads a module's constants boxes its numbers. */
export const enum Choice {
  None = -1,
  Several = -2,
}

/** Matches by key alone. */
export abstract class KeyMatcher implements Matcher {
  /** By slot: the key of the right row in force, or a `Choice`. */
  protected chosen = new Float64Array(0);

  constructor(
    private readonly left: Side,
    private readonly isExact: boolean,
  ) {}

  match(leftKeys: RowSequence, out: WritableChunk): void {
    const slots = this.left.find(leftKeys);
    const { size, float64: rightKeys } = out;
    if (this.lookUp(slots, rightKeys, size)) return;
    const refused = markUnmatched(rightKeys, out.writableNulls(), size, this.isExact ? Choice.None : Choice.Several);
    if (refused < size) throw this.refusal(leftKeys.at(refused), slots[refused]);
  }

  abstract apply(left: SideChange | null, right: SideChange | null, editsMatter: boolean): RowSet;

  /** How many right rows have a slot. */
  protected abstract countOf(slot: number): number;

  /** Writes what is chosen for each slot, and says whether every one has exactly one right row. */
  protected lookUp(slots: Int32Array, rightKeys: Float64Array, size: number): boolean {
    return pickChosen(this.chosen, slots, rightKeys, size);
  }

  private refusal(leftKey: number, slot: number): TickframeError {
    const count = slot < 0 ? 0 : this.countOf(slot);
    const row = `Left row ${this.left.node.rows.find(leftKey)}, with ${this.left.describeKey(leftKey)},`;
    if (count === 0)
      return new TickframeError('MISSING_KEY', `${row} has no right row. naturalJoin would give it nulls.`);
    const hint = "Use naturalJoin with duplicates: 'first' or 'last', or join for every pair.";
    return new TickframeError('DUPLICATE_KEY', `${row} has ${count} right rows. ${hint}`);
  }
}

function pickChosen(chosen: Float64Array, slots: Int32Array, rightKeys: Float64Array, size: number): boolean {
  let misses = 0;
  for (let i = 0; i < size; i++) {
    const slot = slots[i];
    const key = (rightKeys[i] = slot < 0 ? Choice.None : chosen[slot]);
    misses |= +(key < 0);
  }
  return misses === 0;
}

/** Flags the rows that have no right row, up to the first whose choice is `refused` or worse, which it returns. */
function markUnmatched(rightKeys: Float64Array, nulls: Uint8Array, size: number, refused: Choice): number {
  for (let i = 0; i < size; i++) {
    if (rightKeys[i] <= refused) return i;
    nulls[i] = +(rightKeys[i] < 0);
  }
  return size;
}
