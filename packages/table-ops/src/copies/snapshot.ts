import { UpdateCoalescer } from '@tickframe/rowset';
import type { Table } from '@tickframe/table';
import { derive, nodeOf, staticNodeOf, type TableNode } from '@tickframe/table/internal';
import { checkArguments } from '@tickframe/values/internal';
import { CopyNode } from './copy-node.js';

/** Gathers the source's updates between triggers, so that a refresh copies only what has changed. */
class SnapshotWhenNode extends CopyNode {
  private readonly pending: UpdateCoalescer;

  constructor(
    source: TableNode,
    private readonly trigger: TableNode,
  ) {
    const changes = source.changes === 'blink' ? 'any' : source.changes;
    super(source, { name: 'snapshotWhen', changes, parents: [source, trigger] });
    this.pending = new UpdateCoalescer(source.rows);
    this.rows.resetTo(source.rows);
    this.rowsChanged();
    this.copy(source.rows);
  }

  protected run(): void {
    if (this.source.update !== null) this.pending.add(this.source.update);
    if (this.trigger.update === null) return;
    const update = this.pending.take();
    this.changeRows(update);
    this.copy(update.modified, { names: update.modifiedColumns });
    this.copy(update.added);
    this.publish(update);
  }
}

/** A static copy of the table as it stands now. */
export function snapshot<Row extends object>(table: Table<Row>): Table<Row> {
  checkArguments('snapshot', arguments, 1);
  return derive(table, (source) => (source.changes === 'none' ? source : staticNodeOf(table)));
}

/** A copy of the table as it stands now, which catches up with it in each cycle in which `trigger` changes. */
export function snapshotWhen<Row extends object, TriggerRow extends object>(
  table: Table<Row>,
  trigger: Table<TriggerRow>,
): Table<Row> {
  checkArguments('snapshotWhen', arguments, 2);
  const triggerNode = nodeOf(trigger);
  if (triggerNode.changes === 'none') return snapshot(table);
  return derive(table, (source) => (source.changes === 'none' ? source : new SnapshotWhenNode(source, triggerNode)));
}
