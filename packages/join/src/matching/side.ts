import { chunkSize } from '@tickframe/chunk';
import { type ColumnSource, ReaderSet } from '@tickframe/column-source';
import type { KeyIndex } from '@tickframe/grouping';
import { type KeyedChange, KeyReader, KeyWatcher } from '@tickframe/grouping/internal';
import type { RowSequence } from '@tickframe/rowset';
import type { TableUpdate } from '@tickframe/table';
import { asNumbers, type ColumnPair, sharedKeysOf, type TableNode } from '@tickframe/table/internal';
import { describeValue } from '@tickframe/values/internal';

/** An update as a join sees it. A row whose key or time changed leaves and enters again. */
export interface SideChange extends KeyedChange {
  readonly update: TableUpdate;
}

/** One input of a join. Both sides turn their keys into the slots of one index. */
export class Side extends KeyReader {
  readonly isLive: boolean;
  readonly times: ReaderSet;
  private readonly watcher: KeyWatcher;

  constructor(
    readonly node: TableNode,
    index: KeyIndex,
    private readonly key: { names: readonly string[]; columns: readonly ColumnSource[] },
    time: { names: readonly string[]; columns: readonly ColumnSource[] },
  ) {
    super(key.columns, index);
    this.isLive = node.changes !== 'none';
    this.times = new ReaderSet(time.columns);
    this.watcher = new KeyWatcher(node, [...key.names, ...time.names]);
  }

  /** In an order in which no row lands on one that has yet to move. */
  forEachMove(
    { shifts, moved }: SideChange,
    visit: (from: RowSequence, to: RowSequence, slots: Int32Array) => void,
  ): void {
    shifts.forEachMove(moved, chunkSize(), (from, to) => visit(from, to, this.assign(from, true)));
  }

  /** Null when the side has not changed in this cycle. */
  change(): SideChange | null {
    const { update } = this.node;
    return update && { ...this.watcher.changeOf(update), update };
  }

  /** A row's key for a message, such as `Sym = "ACME"`. */
  describeKey(rowKey: number): string {
    return (
      this.key.names.map((name) => `${name} = ${describeValue(this.node.column(name).get(rowKey))}`).join(', ') ||
      'no key'
    );
  }

  override close(): void {
    super.close();
    this.times.close();
    this.watcher.close();
  }
}

export function sidesOf(left: TableNode, right: TableNode, on: readonly ColumnPair[], time?: ColumnPair): [Side, Side] {
  const { index, columns } = sharedKeysOf(on);
  const times = time === undefined ? [[], []] : asNumbers(time);
  const sideOf = (node: TableNode, at: 0 | 1, name: 'leftName' | 'rightName'): Side =>
    new Side(
      node,
      index,
      { names: on.map((pair) => pair[name]), columns: columns[at] },
      { names: time === undefined ? [] : [time[name]], columns: times[at] },
    );
  return [sideOf(left, 0, 'leftName'), sideOf(right, 1, 'rightName')];
}
