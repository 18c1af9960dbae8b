import type { ReadonlyRowSet, Shift } from '@tickframe/rowset';
import { GraphNode } from '@tickframe/update-graph';
import { ExpandingNode } from '../../key-space/expanding-node.js';
import { buildNode, type TableNode } from '../../table-node.js';
import type { TableUpdate } from '../../update.js';

const MAX_SPAN_PER_ROW = 4;
const FREE_SPAN = 64;

export type InputChange = Omit<TableUpdate, 'shifts'> & { readonly shifts: Iterable<Shift> };

export function spanOf(rows: ReadonlyRowSet): number {
  return rows.size === 0 ? 0 : rows.last! - rows.first! + 1;
}

/**
 * One input of a merge. It reports when it has changed, so that a merge of many tables visits only those. Its table
 * keeps its own keys while they are dense, and is packed from the moment that they are not.
 */
export class MergeInput extends GraphNode {
  /** The latest change, from the keys that `table` had then to those that it has now. */
  change: InputChange | null = null;
  private isPacked = false;

  constructor(
    public table: TableNode,
    private readonly onChange: () => void,
  ) {
    super(table.graph, 'merge input');
    this.addParent(table);
    if (this.isThin()) this.pack();
  }

  protected run(): void {
    const source = this.table;
    const update = source.update!;
    this.change = this.isThin() ? repacked(source.rows, update, this.pack()) : update;
    this.onChange();
    this.changed();
  }

  private isThin(): boolean {
    const { rows } = this.table;
    return !this.isPacked && spanOf(rows) > MAX_SPAN_PER_ROW * rows.size + FREE_SPAN;
  }

  private pack(): ExpandingNode {
    const packed = buildNode(() => new ExpandingNode(this.table, 'merge packing'));
    this.addParent(packed);
    this.removeParent(this.table);
    packed.release();
    this.isPacked = true;
    return (this.table = packed);
  }
}

/** An update to `rows`, followed by their move to the keys of `packed`. */
function repacked(rows: ReadonlyRowSet, update: TableUpdate, packed: ExpandingNode): InputChange {
  const added = packed.rowsOf(update.added);
  const before = update.shifts.undo(rows.difference(update.added)).toArray();
  const after = packed.rows.difference(added).toArray();
  const shifts = before.map((key, i) => ({ first: key, last: key, delta: after[i] - key }));
  return { ...update, shifts, added, modified: packed.rowsOf(update.modified) };
}
