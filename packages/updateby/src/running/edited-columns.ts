import type { RowLists } from '@tickframe/grouping/internal';
import { ChunkBuffer, chunkSize } from '@tickframe/chunk';
import { grown } from '@tickframe/chunk/internal';
import { RowSequence } from '@tickframe/rowset';
import type { TableUpdate } from '@tickframe/table';
import { EMPTY, type RunningOperator } from '../operator.js';
import type { OperatorGroup } from '../operator-group.js';
import type { Edit } from '../order/timeline.js';

/** A key's state is kept after this many rows, a power of two. An edit goes over fewer rows than that in vain. */
const CHECKPOINT_ROWS = 32;

/**
 * The running columns of one input whose rows can be edited. Each key's state is in a cell. A key moves on to a new
 * cell now and then, and the chain of cells that it leaves behind are the states from which an edit can start again.
 */
export class EditedColumns {
  /** By slot: the cell of the key's state, and how many rows that covers. */
  private latest = new Int32Array(0);
  private counts = new Int32Array(0);
  /** By cell: the one before it in its chain, or for an unused cell, the next unused one. */
  private links = new Int32Array(1);
  private unused = EMPTY;
  private cellLimit = 1;
  private readonly from = new ChunkBuffer();
  private readonly to = new ChunkBuffer();
  private readonly replayedSlots = new ChunkBuffer();
  private readonly replayedKeys = new RowSequence();

  constructor(readonly group: OperatorGroup<RunningOperator>) {}

  /** Takes rows that come after all others, with a slot for each. */
  append(keys: RowSequence, slots: Int32Array, slotLimit: number): void {
    this.grow(slotLimit);
    this.accumulate(keys, slots);
  }

  /** Computes each edited key again from its first change. `lists` already show the edits. */
  edit(edits: ReadonlyMap<number, readonly Edit[]>, update: TableUpdate, lists: RowLists): void {
    this.grow(lists.sizes.length);
    const readsModified = this.group.modifiedBy(update).length > 0;
    const capacity = chunkSize();
    const keys = this.replayedKeys.prepare(capacity);
    const slots = this.replayedSlots.ints(capacity);
    let count = 0;
    const flush = (): void => {
      this.accumulate(this.replayedKeys.setKeys(keys, count), slots);
      count = 0;
    };
    for (const [slot, list] of edits) {
      for (const { kind, position } of list) if (readsModified || kind !== 'modified') this.rewind(slot, position);
      for (let position = this.counts[slot], size = lists.sizes[slot]; position < size; position++) {
        keys[count] = lists.keys[lists.starts[slot] + position];
        slots[count] = slot;
        if (++count === capacity) flush();
      }
    }
    if (count > 0) flush();
  }

  close(): void {
    for (const buffer of [this.from, this.to, this.replayedSlots]) buffer.close();
  }

  private grow(slotLimit: number): void {
    this.latest = grown(this.latest, slotLimit);
    this.counts = grown(this.counts, slotLimit);
  }

  /** Goes back to the last state that covers no row from `position` on. */
  private rewind(slot: number, position: number): void {
    const { latest, counts, links } = this;
    while (counts[slot] > position) {
      const cell = latest[slot];
      latest[slot] = links[cell];
      counts[slot] = (counts[slot] - 1) & -CHECKPOINT_ROWS;
      links[cell] = this.unused;
      this.unused = cell;
      this.group.clearCell(cell);
    }
  }

  private accumulate(keys: RowSequence, slots: Int32Array): void {
    const { group } = this;
    const { size } = keys;
    const from = this.from.ints(size);
    const to = this.to.ints(size);
    this.advance(slots, from, to, size);
    group.reserve(this.cellLimit);
    group.read(keys);
    for (const member of group.members) {
      group.write(member, keys, (out) => member.operator.accumulate(member.cells, from, to, member.chunks, out));
    }
  }

  /** Finds the cell that each row reads its key's state from, and the one that it writes to. */
  private advance(slots: Int32Array, from: Int32Array, to: Int32Array, size: number): void {
    const { latest, counts } = this;
    for (let i = 0; i < size; i++) {
      const slot = slots[i];
      const cell = (from[i] = latest[slot]);
      const movesOn = (counts[slot]++ & (CHECKPOINT_ROWS - 1)) === 0;
      to[i] = movesOn ? (latest[slot] = this.cellAfter(cell)) : cell;
    }
  }

  private cellAfter(previous: number): number {
    let cell = this.unused;
    if (cell === EMPTY) this.links = grown(this.links, (cell = this.cellLimit++) + 1);
    else this.unused = this.links[cell];
    this.links[cell] = previous;
    return cell;
  }
}
