import { ChunkBuffer, chunkSize } from '@tickframe/chunk';
import { flagChanges } from '@tickframe/chunk/internal';
import { type ColumnSource, ReaderSet } from '@tickframe/column-source';
import { KeyIndex } from '@tickframe/grouping';
import { type ReadonlyRowSet, RowSequence, SequentialBuilder } from '@tickframe/rowset';
import type { TableUpdate } from '@tickframe/table';
import {
  asKeys,
  asNumbers,
  type ColumnPair,
  keysBefore,
  modifiesAny,
  NO_ROWS,
  type TableNode,
} from '@tickframe/table/internal';
import { describeValue } from '@tickframe/values/internal';

/** An update as a join sees it. A row whose key or time changed leaves and enters again. */
export interface SideChange {
  /** By the keys from before the update, like `moved`. */
  readonly leaving: ReadonlyRowSet;
  readonly moved: ReadonlyRowSet;
  readonly entering: ReadonlyRowSet;
  /** The modified rows that stay where they are. */
  readonly edited: ReadonlyRowSet;
  readonly update: TableUpdate;
}

type SlotVisitor = (keys: RowSequence, slots: Int32Array) => void;

/** One input of a join. Both sides turn their keys into the slots of one index. */
export class Side {
  readonly isLive: boolean;
  readonly times: ReaderSet;
  private readonly keys: ReaderSet;
  private readonly watched: readonly string[];
  private readonly before: ReaderSet;
  private readonly after: ReaderSet;
  private readonly buffer = new ChunkBuffer();
  private readonly oldKeys = new RowSequence();

  constructor(
    readonly node: TableNode,
    readonly index: KeyIndex,
    private readonly key: { names: readonly string[]; columns: readonly ColumnSource[] },
    time: { names: readonly string[]; columns: readonly ColumnSource[] },
  ) {
    this.isLive = node.changes !== 'none';
    this.keys = new ReaderSet(key.columns);
    this.times = new ReaderSet(time.columns);
    this.watched = [...key.names, ...time.names];
    [this.before, this.after] = [0, 1].map(() => new ReaderSet(this.watched.map((name) => node.column(name))));
  }

  /** The slots of some rows, valid until the next call. New keys get a slot. */
  assign(keys: RowSequence, previous = false): Int32Array {
    const slots = this.buffer.ints(keys.size);
    this.index.assign(this.keys.getChunks(keys, previous), keys.size, slots);
    return slots;
  }

  /** Like `assign`, with −1 for a new key. */
  find(keys: RowSequence): Int32Array {
    const slots = this.buffer.ints(keys.size);
    this.index.find(this.keys.getChunks(keys), keys.size, slots);
    return slots;
  }

  forEach(rows: ReadonlyRowSet, previous: boolean, visit: SlotVisitor): void {
    rows.forEachSequence(chunkSize(), (keys) => visit(keys, this.assign(keys, previous)));
  }

  /** In an order in which no row lands on one that has yet to move. */
  forEachMove(
    { update, moved }: SideChange,
    visit: (from: RowSequence, to: RowSequence, slots: Int32Array) => void,
  ): void {
    update.shifts.forEachMove(moved, chunkSize(), (from, to) => visit(from, to, this.assign(from, true)));
  }

  /** Null when the side has not changed in this cycle. */
  change(): SideChange | null {
    const { update, rows } = this.node;
    if (update === null) return null;
    const rekeyed = modifiesAny(update, this.watched) ? this.withNewKeys(update) : NO_ROWS;
    const leaving = update.removed.union(keysBefore(update, rekeyed));
    const entering = update.added.union(rekeyed);
    return {
      update,
      leaving,
      moved: rows.moved.difference(leaving),
      entering,
      edited: update.modified.difference(rekeyed),
    };
  }

  /** A row's key for a message, such as `Sym = "ACME"`. */
  describeKey(rowKey: number): string {
    return (
      this.key.names.map((name) => `${name} = ${describeValue(this.node.column(name).get(rowKey))}`).join(', ') ||
      'no key'
    );
  }

  close(): void {
    for (const part of [this.keys, this.times, this.before, this.after, this.buffer]) part.close();
  }

  private withNewKeys({ modified, shifts }: TableUpdate): ReadonlyRowSet {
    const builder = new SequentialBuilder();
    modified.forEachSequence(chunkSize(), (keys) => {
      const oldKeys = this.oldKeys.prepare(keys.size);
      for (let i = 0; i < keys.size; i++) oldKeys[i] = shifts.undoKey(keys.at(i));
      const flags = this.buffer.ints(keys.size).fill(0, 0, keys.size);
      const after = this.after.getChunks(keys);
      this.before.getChunks(this.oldKeys, true).forEach((chunk, i) => flagChanges(chunk, after[i], flags));
      builder.appendSequence(keys, flags);
    });
    return builder.build();
  }
}

export function sidesOf(left: TableNode, right: TableNode, on: readonly ColumnPair[], time?: ColumnPair): [Side, Side] {
  const keys = on.map(asKeys);
  const times = time === undefined ? [[], []] : asNumbers(time);
  const index = new KeyIndex(
    keys.flatMap(([columns], i) => columns.map(({ type }) => ({ name: on[i].leftName, type }))),
  );
  const sideOf = (node: TableNode, at: 0 | 1, name: 'leftName' | 'rightName'): Side =>
    new Side(
      node,
      index,
      { names: on.map((pair) => pair[name]), columns: keys.flatMap((columns) => columns[at]) },
      { names: time === undefined ? [] : [time[name]], columns: times[at] },
    );
  return [sideOf(left, 0, 'leftName'), sideOf(right, 1, 'rightName')];
}
