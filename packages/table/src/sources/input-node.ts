import { chunkPool } from '@tickframe/chunk';
import { ReaderSet, type StoredColumn } from '@tickframe/column-source';
import { RandomBuilder, type ReadonlyRowSet, RowSet, ShiftList, ShiftListBuilder } from '@tickframe/rowset';
import type { UpdateGraph } from '@tickframe/update-graph';
import { TickframeError } from '@tickframe/values';
import { Batch } from '../data/batch.js';
import { type Field, fieldNamed } from '../data/field-writer.js';
import { shapeOf } from '../data/shapes.js';
import { TableNode } from '../table-node.js';
import { BatchApplier, type WaitingBatch } from './batch-applier.js';
import { AgeLimit } from './keep/age-limit.js';
import type { Limits } from './keep/options.js';
import { PrimaryKey } from './primary-key.js';

/** Gaps that a small table may keep without being packed. */
const FREE_SPAN = 32;

interface InputOptions {
  readonly keys?: readonly string[];
  readonly limits?: Limits;
  /** Whether each cycle removes the rows of the one before. */
  readonly blinks?: boolean;
}

/** A source that users write to. Writes are checked and given row keys at the call, and applied in the next cycle. */
export class InputNode extends TableNode {
  private readonly primaryKey: PrimaryKey | null;
  private readonly keyColumns: ReaderSet;
  private readonly rowLimit: number;
  private readonly ageLimit: AgeLimit | null = null;
  private readonly applier: BatchApplier;
  private waiting: WaitingBatch[] = [];
  private readonly removals = new RandomBuilder();
  /** Every key below this was given before the latest `clear`. */
  private clearedBelow = 0;
  private firstNewKey = 0;
  private nextKey = 0;

  constructor(
    private readonly fields: readonly Field[],
    graph: UpdateGraph,
    { keys = [], limits, blinks = false }: InputOptions,
  ) {
    super({ name: blinks ? 'blinkTable' : 'inputTable', changes: blinks ? 'blink' : 'any', graph });
    const stored: StoredColumn[] = fields.map(({ type }) => this.store(type));
    fields.forEach(({ name }, i) => this.addColumn(name, stored[i]));
    this.primaryKey = keys.length > 0 ? new PrimaryKey(keys.map((key) => fieldNamed(fields, key))) : null;
    this.keyColumns = this.own(new ReaderSet(keys.map((key) => this.column(key))));
    this.rowLimit = limits?.rows ?? Infinity;
    if (limits?.age) {
      const position = fields.indexOf(fieldNamed(fields, limits.age.time));
      this.ageLimit = this.own(new AgeLimit(stored[position], position, limits.age.span));
    }
    this.appendsUntilCleared = !blinks && keys.length === 0 && this.rowLimit === Infinity && this.ageLimit === null;
    this.applier = this.own(new BatchApplier(stored));
    this.onDispose(() => this.dropWaiting());
  }

  add(data: unknown): void {
    const { primaryKey, nextKey: firstNewKey } = this;
    const batch = new Batch(this.fields, shapeOf(data));
    try {
      if (primaryKey === null) batch.checkComplete();
      else primaryKey.check(batch);
      this.ageLimit?.check(batch);
    } catch (error) {
      batch.release();
      throw error;
    }
    const rowKeys = primaryKey && chunkPool.take('float64', batch.size);
    this.nextKey = primaryKey?.assign(batch, rowKeys!.float64, firstNewKey) ?? firstNewKey + batch.size;
    this.waiting.push({ batch, rowKeys, firstNewKey });
    this.requestCycle();
  }

  remove(keyRows: unknown): void {
    const { primaryKey } = this;
    if (primaryKey === null)
      throw new TickframeError('UNSUPPORTED', 'remove needs a table with keys: give inputTable the keys option');
    const batch = new Batch(primaryKey.fields, shapeOf(keyRows), true);
    try {
      primaryKey.delete(batch, this.nextKey, (rowKey) => this.removals.add(rowKey));
    } finally {
      batch.release();
    }
    this.requestCycle();
  }

  clear(): void {
    this.dropWaiting();
    this.primaryKey?.clear();
    this.ageLimit?.reset();
    this.clearedBelow = this.nextKey;
    this.requestCycle();
  }

  protected run(): void {
    const { rows, firstNewKey, nextKey } = this;
    const dropped = this.removals.build();
    if (this.clearedBelow > 0) dropped.addRange(0, this.clearedBelow - 1);
    const removed = rows.intersection(dropped);
    const added = nextKey > firstNewKey ? RowSet.range(firstNewKey, nextKey - 1).difference(dropped) : RowSet.empty();
    rows.deleteAll(removed);
    if (this.ageLimit !== null) {
      const expired = this.ageLimit.expired(rows, this.waiting);
      this.evict(expired.intersection(rows), expired.intersection(added), { removed, added, dropped });
    }
    const excess = rows.size + added.size - this.rowLimit;
    if (excess > 0) {
      this.evict(rows.slice(0, excess), added.slice(0, Math.max(0, excess - rows.size)), { removed, added, dropped });
    }
    const shifts = packBelow(firstNewKey, rows);
    shifts.apply(rows).addAll(added);
    if (removed.size + shifts.size + added.size > 0) this.rowsChanged({ removed, shifts, added });

    for (const waiting of this.waiting) this.applier.apply(waiting, { dropped, shifts, firstNewKey });
    this.dropWaiting();
    if (shifts.size > 0) this.primaryKey?.relocate(shifts.applyToCopy(rows.moved), this.keyColumns);
    this.firstNewKey = this.nextKey = Math.max(firstNewKey, (added.last ?? -1) + 1);
    this.clearedBelow = 0;
    const { modified, modifiedColumns } = this.applier.takeModified();
    this.publish({ removed, shifts, added, modified, modifiedColumns });
    if (this.update !== null) this.ageLimit?.follow(rows, this.update);
    if (this.changes === 'blink' && rows.size > 0) this.clear();
  }

  /** Takes stored rows, and waiting ones that would have been added, out of the cycle's result. */
  private evict(stored: RowSet, waiting: RowSet, cycle: Record<'removed' | 'added' | 'dropped', RowSet>): void {
    this.primaryKey?.forgetRows(stored, this.keyColumns);
    if (waiting.size > 0)
      for (const { batch } of this.waiting) this.primaryKey?.forgetWaiting(batch, waiting, this.nextKey);
    this.rows.deleteAll(stored);
    cycle.removed.addAll(stored);
    cycle.added.deleteAll(waiting);
    cycle.dropped.addAll(stored).addAll(waiting);
  }

  private dropWaiting(): void {
    for (const { batch, rowKeys } of this.waiting) {
      batch.release();
      if (rowKeys !== null) chunkPool.give(rowKeys);
    }
    this.waiting = [];
  }
}

/**
 * New rows go to the end for ever, so a few old ones would pin storage for all the keys in between. Once less than half
 * of the span is in use, these shifts close the gaps. They move old rows up, since the newest have the fewest gaps.
 */
function packBelow(limit: number, rows: ReadonlyRowSet): ShiftList {
  if (rows.size === 0 || limit - rows.first! <= 2 * rows.size + FREE_SPAN) return ShiftList.empty;
  const shifts = new ShiftListBuilder();
  let target = limit - rows.size;
  rows.forEachRange((first, last) => {
    shifts.append(first, last, target - first);
    target += last - first + 1;
  });
  return shifts.build();
}
