import { KeyReader, KeyWatcher, RowsByKey } from '@tickframe/grouping/internal';
import { RandomBuilder, type ReadonlyRowSet, RowSet } from '@tickframe/rowset';
import { buildNode, TableNode } from '@tickframe/table/internal';
import type { GraphNode } from '@tickframe/update-graph';
import { TickframeError } from '@tickframe/values';
import { describeValue } from '@tickframe/values/internal';

/** The rows of one key, over the source's own columns. The router tells it what concerns it. */
class PartNode extends TableNode {
  readonly leave: number[] = [];
  readonly enter: number[] = [];
  readonly modify: number[] = [];

  constructor(
    private readonly router: Router,
    rows: ReadonlyRowSet,
  ) {
    super({ name: 'part', changes: router.source.changes, parents: [router] });
    for (const [name, column] of router.source.columns) this.addColumn(name, column);
    this.rows.resetTo(rows);
  }

  protected run(): void {
    const { rows } = this;
    const update = this.router.source.update!;
    const [removed, added, modified] = [this.leave, this.enter, this.modify].map((keys) => RowSet.from(keys.splice(0)));
    const shifts = update.shifts.restrictTo(rows.deleteAll(removed));
    shifts.apply(rows).addAll(added);
    this.rowsChanged({ removed, shifts, added });
    this.publish({ removed, shifts, added, modified, modifiedColumns: update.modifiedColumns });
  }
}

/**
 * Sorts each update of a table by key, and wakes only the parts that it touches. A part's node exists only while someone
 * holds it, and a key keeps its slot for as long as it has rows or a node. The router's own rows are the slots that have
 * rows. It never publishes, since that would wake every part.
 */
export class Router extends TableNode {
  readonly slots: KeyReader;
  /** The slots that gained their first row, and lost their last, in the latest run. */
  came: ReadonlyRowSet = new RowSet();
  went: ReadonlyRowSet = new RowSet();
  /** The child to wake when keys come or go. */
  keysNode: GraphNode | null = null;
  private readonly groups: RowsByKey;
  private readonly watcher: KeyWatcher;
  private readonly parts = new Map<number, PartNode>();
  private readonly touched = new Set<number>();

  constructor(
    readonly source: TableNode,
    keys: readonly string[],
  ) {
    super({ name: 'partitionBy', changes: 'any', parents: [source] });
    const slots = (this.slots = this.own(KeyReader.of(source, keys)));
    this.watcher = this.own(new KeyWatcher(source, keys));
    this.groups = new RowsByKey(slots, source);
    if (source.rows.size > 0) this.rows.addRange(0, slots.index.slotLimit - 1);
  }

  /** The slot of a key as a user gives it, or −1. */
  slotOf(values: readonly unknown[]): number {
    const { index } = this.slots;
    const names = index.columns.map(({ name }) => name);
    if (values.length !== names.length) {
      const problem = `get needs a value for each key (${names.map(describeValue).join(', ')}), but got ${values.length}`;
      throw new TickframeError('INVALID_ARGUMENT', problem);
    }
    return index.slotOf(values, 'The key');
  }

  /** The part of a slot, with one count for the caller. */
  takePart(slot: number): TableNode {
    const known = this.parts.get(slot);
    if (known !== undefined) return known.retain();
    const part = buildNode(() => new PartNode(this, this.groups.rowsOf(slot)));
    this.parts.set(slot, part);
    part.onDispose(() => {
      this.parts.delete(slot);
      if (!this.rows.has(slot)) this.slots.index.release(slot);
    });
    return part;
  }

  /** A part that never has rows, with one count for the caller. */
  takeEmptyPart(): TableNode {
    return buildNode(() => new PartNode(this, new RowSet()));
  }

  protected run(): void {
    const change = this.watcher.changeOf(this.source.update!);
    this.groups.apply(change, (event, slot, key) => {
      const part = this.parts.get(slot);
      part?.wake();
      if (event === 'move') return;
      part?.[event].push(key);
      this.touched.add(slot);
    });
    if (this.parts.size > 0) {
      this.slots.forEach(change.edited, false, (keys, slots) => {
        for (let i = 0; i < keys.size; i++) {
          const part = this.parts.get(slots[i]);
          part?.modify.push(keys.at(i));
          part?.wake();
        }
      });
    }
    const [came, went] = [new RandomBuilder(), new RandomBuilder()];
    for (const slot of this.touched) {
      const hasRows = this.groups.sizeOf(slot) > 0;
      if (hasRows !== this.rows.has(slot)) (hasRows ? came : went).add(slot);
      if (!hasRows && !this.parts.has(slot)) this.slots.index.release(slot);
    }
    this.touched.clear();
    [this.came, this.went] = [came.build(), went.build()];
    this.rows.deleteAll(this.went).addAll(this.came);
    if (this.came.size + this.went.size > 0) this.keysNode?.wake();
  }
}
