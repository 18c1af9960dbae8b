import { RedirectedColumn } from '@tickframe/column-source';
import { RowSequence, RowSet, SequentialBuilder, ShiftList } from '@tickframe/rowset';
import { type ColumnPair, placeRows, TableNode } from '@tickframe/table/internal';
import type { Side } from '../matching/side.js';
import { type BroughtColumns, modifiedAmong } from '../options.js';
import type { PairList } from './pair-list.js';
import { PairRows } from './pair-rows.js';
import { type JoinType, Pairing } from './pairing.js';
import { SharedKeyColumn } from './shared-key-column.js';

/** A row for each pair of matching rows, under dense keys of its own. */
export class PairNode extends TableNode {
  private readonly pairRows = this.own(new PairRows(this.rows, this.store('float64'), this.store('float64')));
  private readonly pairing: Pairing;

  constructor(
    private readonly left: Side,
    private readonly right: Side,
    private readonly brought: BroughtColumns,
    type: JoinType,
    on: readonly ColumnPair[],
  ) {
    const { changes } = left.node;
    super({
      name: 'join',
      // A pair goes with its left row, so a blink table's pairs last a cycle whatever the right side does.
      changes: type === 'full' || (right.isLive && changes !== 'blink') ? 'any' : changes,
      parents: [left.node, right.node],
    });
    this.own(left);
    this.own(right);
    const { leftKeys, rightKeys } = this.pairRows;
    for (const [name, column] of left.node.columns) {
      const shared =
        type === 'full' ? on.find(({ leftName, rightName }) => leftName === name && rightName === name) : undefined;
      const redirected = new RedirectedColumn(column, leftKeys);
      this.addColumn(
        name,
        shared
          ? new SharedKeyColumn(name, redirected, new RedirectedColumn(shared.right, rightKeys), leftKeys)
          : redirected,
      );
    }
    for (const [name, rightName] of brought)
      this.addColumn(name, new RedirectedColumn(right.node.column(rightName), rightKeys));
    this.pairing = new Pairing(left, right, type);
    const pairs = this.pairing.load();
    this.rows.resetTo(this.changes === 'none' ? RowSet.flat(pairs.size) : this.makeRoom(pairs).added);
    this.rowsChanged();
    this.pairRows.write(this.rows, pairs);
  }

  protected run(): void {
    const { rows, pairRows } = this;
    const [left, right] = [this.left.change(), this.right.change()];
    const editedColumns = modifiedAmong(this.brought, right?.update);
    const pairs = this.pairing.apply(left, right, editedColumns.length > 0);
    const removed = pairRows.rowsOf(pairs.removed);
    const moved = pairRows.rowsOf(pairs.moved).deleteAll(removed);
    rows.deleteAll(removed);
    pairRows.follow(moved, left?.update.shifts ?? ShiftList.empty, right?.update.shifts ?? ShiftList.empty);

    const arriving = pairs.added.sorted();
    const { shifts, added } = this.makeRoom(arriving);
    shifts.apply(rows).addAll(added);
    this.rowsChanged({ removed, shifts, added });
    pairRows.write(added, arriving);

    const modified = pairRows.rowsOf(pairs.edited).deleteAll(added);
    const modifiedColumns = new Set([...(left?.update.modifiedColumns ?? []), ...editedColumns]);
    this.publish({ removed, shifts, added, modified, modifiedColumns });
  }

  private makeRoom(pairs: PairList): { shifts: ShiftList; added: RowSet } {
    const { keys, shifts } = placeRows(this.rows, this.pairRows.search(pairs));
    return {
      shifts,
      added: new SequentialBuilder().appendSequence(new RowSequence().setKeys(keys, keys.length)).build(),
    };
  }
}
