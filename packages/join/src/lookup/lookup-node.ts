import { ChunkBuffer, chunkSize, type WritableChunk } from '@tickframe/chunk';
import { type ColumnReader, RedirectedColumn, type StoredColumn } from '@tickframe/column-source';
import { type ReadonlyRowSet, type RowSequence, type RowSet, SequentialBuilder } from '@tickframe/rowset';
import type { TableUpdate } from '@tickframe/table';
import { makeUpdate, TableNode } from '@tickframe/table/internal';
import type { Side, SideChange } from '../matching/side.js';
import { type BroughtColumns, modifiedAmong } from '../options.js';

/** The rule by which a left row gets at most one right row. */
export interface Matcher {
  /** Sets each row of `out` to the key of that left row's right row, or to null. */
  match(leftKeys: RowSequence, out: WritableChunk): void;
  /**
   * Takes in a cycle, and returns the left rows that the right side's change may concern. `editsMatter` says whether
   * edited right rows count.
   */
  apply(left: SideChange | null, right: SideChange | null, editsMatter: boolean): RowSet;
}

/** The left rows under their own keys, each pointing at one right row or none. */
export class LookupNode extends TableNode {
  private readonly rightKeys: StoredColumn;
  private readonly rightKeyReader: ColumnReader;
  private readonly matches = this.own(new ChunkBuffer());
  private readonly flags = this.own(new ChunkBuffer());
  private readonly matcher: Matcher;

  constructor(
    name: string,
    private readonly left: Side,
    private readonly right: Side,
    private readonly brought: BroughtColumns,
    makeMatcher: () => Matcher,
  ) {
    const { changes, rows } = left.node;
    super({
      name,
      changes: right.isLive && changes !== 'blink' ? 'any' : changes,
      parents: [left.node, right.node],
      sharedRows: rows,
    });
    this.own(left);
    this.own(right);
    // Half the memory, where the keys can never outgrow it.
    this.rightKeys = this.store(!right.isLive && (right.node.rows.last ?? 0) < 2 ** 31 ? 'int32' : 'float64');
    this.rightKeyReader = this.own(this.rightKeys.reader());
    for (const [columnName, column] of left.node.columns) this.addColumn(columnName, column);
    for (const [columnName, rightName] of brought)
      this.addColumn(columnName, new RedirectedColumn(right.node.column(rightName), this.rightKeys));
    this.matcher = makeMatcher();
    this.rowsChanged();
    this.matchNew(rows);
  }

  protected run(): void {
    const [left, right] = [this.left.change(), this.right.change()];
    const update = left?.update ?? makeUpdate({});
    if (left !== null) this.rowsChanged(update);
    const edited = modifiedAmong(this.brought, right?.update);
    const doubtful = this.matcher.apply(left, right, edited.length > 0);
    if (left !== null) doubtful.addAll(left.entering).deleteAll(update.added);
    const { modified, hasNewRows } = this.rematch(doubtful, right?.update ?? makeUpdate({}), edited.length > 0);
    this.matchNew(update.added);
    const rightColumns = hasNewRows ? this.brought.map(([name]) => name) : modified.size > 0 ? edited : [];
    const modifiedColumns = new Set([...update.modifiedColumns, ...rightColumns]);
    this.publish({ ...update, modified: modified.addAll(update.modified), modifiedColumns });
  }

  private matchNew(rows: ReadonlyRowSet): void {
    this.left.index.inBulk(rows.size, false, () =>
      rows.forEachSequence(chunkSize(), (keys) => this.rightKeys.write(keys, this.matchesOf(keys))),
    );
  }

  /** A right row that was only shifted is still the same row, so its left rows are not modified. */
  private rematch(
    rows: ReadonlyRowSet,
    right: TableUpdate,
    editsMatter: boolean,
  ): { modified: RowSet; hasNewRows: boolean } {
    const builder = new SequentialBuilder();
    let hasNewRows = false;
    rows.forEachSequence(chunkSize(), (keys) => {
      const after = this.matchesOf(keys);
      const before = this.rightKeyReader.getChunk(keys);
      const flags = this.flags.ints(keys.size);
      for (let i = 0; i < keys.size; i++) {
        const old = before.get(i) as number | null;
        const now = after.get(i) as number | null;
        const isSameRow = old === null ? now === null : !right.removed.has(old) && right.shifts.applyToKey(old) === now;
        hasNewRows ||= !isSameRow;
        flags[i] = Number(!isSameRow || (editsMatter && now !== null && right.modified.has(now)));
      }
      builder.appendSequence(keys, flags);
      this.rightKeys.write(keys, after);
    });
    return { modified: builder.build(), hasNewRows };
  }

  private matchesOf(keys: RowSequence): WritableChunk {
    const out = this.matches.take('float64', keys.size);
    this.matcher.match(keys, out);
    return out;
  }
}
