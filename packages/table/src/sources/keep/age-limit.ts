import { type ColumnReader, type ColumnSource, laneOf } from '@tickframe/column-source';
import type { ReadonlyRowSet, RowSet } from '@tickframe/rowset';
import { type Duration, durationToMillis, durationToNanos, TickframeError } from '@tickframe/values';
import type { Batch } from '../../data/batch.js';
import { placeOf } from '../../data/field-writer.js';
import type { TableUpdate } from '../../update.js';
import type { WaitingBatch } from '../batch-applier.js';
import type { Time } from '../time-column.js';
import { BlockTimes } from './block-times.js';

/** Finds the rows that are more than a span older than the greatest time written. */
export class AgeLimit {
  private readonly span: Time;
  private readonly reader: ColumnReader;
  private blocks: BlockTimes;
  private greatest: Time = -Infinity;

  /** `position` is that of the time column in a batch. */
  constructor(
    column: ColumnSource,
    private readonly position: number,
    span: Duration,
  ) {
    if (column.type === 'timestampNs') this.span = durationToNanos(span);
    else if (laneOf(column.type) === 'int64') this.span = BigInt(Math.floor(durationToMillis(span)));
    else this.span = durationToMillis(span);
    this.reader = column.reader();
    this.blocks = new BlockTimes(this.reader);
  }

  /** Throws for a time that has no age. */
  check(batch: Batch): void {
    const { chunk, field } = batch.columns[this.position];
    if (field.type !== 'float64' && field.type !== 'float32') return;
    for (let row = 0; row < chunk.size; row++) {
      if (chunk.isNull(row) || Number.isFinite(chunk.float64[row])) continue;
      const problem = `keep needs a finite time, got ${chunk.float64[row]}`;
      throw new TickframeError('INVALID_VALUE', `${placeOf(field, row)}: ${problem}`);
    }
  }

  /** Forgets the greatest time. */
  reset(): void {
    this.greatest = -Infinity;
  }

  /** The keys that will be too old once `waiting` is written over `rows`. Some may be dropped anyway. */
  expired(rows: ReadonlyRowSet, waiting: readonly WaitingBatch[]): RowSet {
    for (const { batch } of waiting) this.advance(batch);
    const { greatest, span } = this;
    const cutoff = greatest === -Infinity ? greatest : (greatest as number) - (span as number);
    const expired = this.blocks.takeOlder(rows, cutoff);
    for (const { batch, rowKeys, firstNewKey } of waiting) {
      const { values, nulls, size } = batch.columns[this.position].chunk;
      for (let row = 0; row < size; row++) {
        if (nulls !== null && nulls[row] === 1) continue;
        const key = rowKeys === null ? firstNewKey + row : rowKeys.float64[row];
        if ((values[row] as Time) < cutoff) expired.add(key);
        else if (rowKeys !== null && expired.has(key)) expired.delete(key);
      }
    }
    return expired;
  }

  /** Catches up with a cycle whose writes have been made. */
  follow(rows: ReadonlyRowSet, { shifts, added, modified }: TableUpdate): void {
    if (shifts.size > 0 || this.blocks.isStale(rows)) {
      this.blocks = new BlockTimes(this.reader);
      this.blocks.note(rows);
    } else {
      this.blocks.note(modified);
      this.blocks.note(added);
    }
  }

  close(): void {
    this.reader.close();
  }

  private advance(batch: Batch): void {
    const { values, nulls, size } = batch.columns[this.position].chunk;
    let { greatest } = this;
    for (let row = 0; row < size; row++) {
      if ((values[row] as Time) > greatest && (nulls === null || nulls[row] === 0)) greatest = values[row] as Time;
    }
    this.greatest = greatest;
  }
}
