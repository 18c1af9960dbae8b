import type { WritableChunk } from '@tickframe/chunk';
import type { RowSequence, TrackingRowSet } from '@tickframe/rowset';
import { TickframeError } from '@tickframe/values';
import { describeValue } from '@tickframe/values/internal';
import type { ColumnSource } from '../column-source.js';
import { ComputedColumn } from './computed-column.js';
import { RedirectedColumn } from './redirected-column.js';

/** Each row's own key. */
export class RowKeyColumn extends ComputedColumn<number> {
  readonly type = 'float64';

  protected compute({ keys, size }: RowSequence, _previous: boolean, { float64 }: WritableChunk): void {
    for (let i = 0; i < size; i++) float64[i] = keys[i];
  }
}

/** Each row's position in `rows`, or null for a key that is not one of them. */
export class RowPositionColumn extends ComputedColumn<number | null> {
  readonly type = 'float64';

  constructor(private readonly rows: TrackingRowSet) {
    super();
  }

  protected compute(keys: RowSequence, previous: boolean, out: WritableChunk): void {
    const rows = previous ? this.rows.previous : this.rows;
    const { size, rangeFirst } = keys;
    if (rangeFirst >= 0 && size > 0 && rows.hasRange(rangeFirst, rangeFirst + (size - 1))) {
      for (let i = 0, start = rows.find(rangeFirst); i < size; i++) out.float64[i] = start + i;
      return;
    }
    for (let i = 0; i < size; i++) if ((out.float64[i] = rows.find(keys.at(i))) < 0) out.setNull(i);
  }
}

class NeighbourKeyColumn extends RowPositionColumn {
  constructor(
    private readonly among: TrackingRowSet,
    private readonly offset: number,
  ) {
    super(among);
  }

  protected override compute(keys: RowSequence, previous: boolean, out: WritableChunk): void {
    super.compute(keys, previous, out);
    const rows = previous ? this.among.previous : this.among;
    for (let i = 0; i < keys.size; i++) {
      const position = out.float64[i] + this.offset;
      if (!out.isNull(i)) out.set(i, position < 0 ? null : (rows.at(position) ?? null));
    }
  }
}

/** The value of the row `offset` positions further on in `rows`, so −1 is the row before. Null beyond either end. */
export class ShiftedColumn<T = unknown> extends RedirectedColumn<T | null> {
  constructor(inner: ColumnSource<T>, rows: TrackingRowSet, offset: number) {
    if (!Number.isSafeInteger(offset)) {
      throw new TickframeError('INVALID_ARGUMENT', `offset must be a whole number, got ${describeValue(offset)}`);
    }
    super(inner, new NeighbourKeyColumn(rows, offset));
  }
}
