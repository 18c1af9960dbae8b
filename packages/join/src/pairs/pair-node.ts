import { type RowSet, ShiftList } from '@tickframe/rowset';
import { firstKeys, keysAt, placeRows, rowSetOf, TableNode } from '@tickframe/table/internal';
import type { Side } from '../matching/side.js';
import { modifiedAmong } from '../options.js';
import { loadPairs } from './load-pairs.js';
import { type JoinShape, pairColumnsOf } from './pair-columns.js';
import { NO_LEFT, NO_RIGHT, PairList } from './pair-list.js';
import { PairRows } from './pair-rows.js';
import { Pairing } from './pairing.js';

/** A live join: a row for each pair of matching rows, under dense keys of its own. */
export class PairNode extends TableNode {
  private readonly pairRows = this.own(new PairRows(this.rows, this.store('float64'), this.store('float64')));
  private readonly pairing: Pairing;

  constructor(
    private readonly left: Side,
    private readonly right: Side,
    private readonly shape: JoinShape,
  ) {
    const { type } = shape;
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
    for (const [name, column] of pairColumnsOf(left.node, right.node, shape, leftKeys, rightKeys))
      this.addColumn(name, column);
    const loaded = loadPairs(left, right, type);
    const pairs = PairList.of(
      keysAt(left.node.rows, loaded.lefts, NO_LEFT),
      keysAt(right.node.rows, loaded.rights, NO_RIGHT),
    );
    this.pairing = new Pairing(left, right, type, loaded);
    this.rows.resetTo(rowSetOf(firstKeys(pairs.size)));
    this.rowsChanged();
    this.pairRows.write(this.rows, pairs);
  }

  protected run(): void {
    const { rows, pairRows } = this;
    const [left, right] = [this.left.change(), this.right.change()];
    const editedColumns = modifiedAmong(this.shape.brought, right?.update);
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
    return { shifts, added: rowSetOf(keys) };
  }
}
