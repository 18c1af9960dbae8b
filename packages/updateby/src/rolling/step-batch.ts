import { chunkSize } from '@tickframe/chunk';
import { RowSequence } from '@tickframe/rowset';
import type { RollingOperator } from '../operator.js';
import type { Member, OperatorGroup } from '../operator-group.js';

/** Few enough that a batch's cells stay in the processor's nearest caches. */
const MAX_STEPS = 1024;
const FIRST_ROW_CELL = 1;

/**
 * Collects steps, for any number of keys, and has every operator of a window run them together. So the work for each
 * key is a few array writes, and columns are still read and written a chunk at a time.
 */
export class StepBatch {
  private readonly capacity = Math.min(chunkSize(), MAX_STEPS);
  private readonly firstResultCell = FIRST_ROW_CELL + this.capacity;
  /** The cells below this belong to the batch. */
  readonly ownCells = this.firstResultCell + this.capacity;
  /** The cells that steps may name lie below this. */
  cellLimit = this.ownCells;
  /** The members whose results are wanted. The others only keep their cells current. */
  wanted: readonly Member<RollingOperator>[];
  private readonly steps = new Int32Array(3 * this.capacity);
  private readonly rowKeys = new Float64Array(this.capacity);
  private readonly resultKeys = new Float64Array(this.capacity);
  private readonly sequence = new RowSequence();
  private stepCount = 0;
  private rowCount = 0;
  private resultCount = 0;
  /** The latest rows to be taken in are those at these consecutive indexes, and need not be read twice. */
  private runStart = 0;
  private runEnd = 0;

  constructor(private readonly group: OperatorGroup<RollingOperator>) {
    this.wanted = group.members;
  }

  /** Puts in cell `to` the row at `keys[index]` followed by cell `later`. */
  prepend(keys: Float64Array, index: number, later: number, to: number): void {
    this.step(this.rowCell(keys, index), later, to);
  }

  /** Puts in cell `to` the cell `earlier` followed by the row at `keys[index]`. */
  append(earlier: number, keys: Float64Array, index: number, to: number): void {
    this.step(earlier, this.rowCell(keys, index), to);
  }

  /** Makes two cells together the result of a row. */
  result(earlier: number, later: number, rowKey: number): void {
    this.resultKeys[this.resultCount] = rowKey;
    this.step(earlier, later, this.firstResultCell + this.resultCount++);
  }

  run(): void {
    const { group, steps, stepCount, rowCount, resultCount, sequence } = this;
    if (stepCount === 0) return;
    this.stepCount = this.rowCount = this.resultCount = this.runStart = this.runEnd = 0;
    group.reserve(this.cellLimit);
    if (rowCount > 0) group.read(sequence.setKeys(this.rowKeys, rowCount));
    for (const member of group.members) {
      const { operator, cells, chunks } = member;
      group.attempt(member, sequence, () => {
        if (rowCount > 0) operator.lift(cells, FIRST_ROW_CELL, chunks, rowCount);
        operator.combine(cells, steps, stepCount);
      });
    }
    if (resultCount === 0) return;
    sequence.setKeys(this.resultKeys, resultCount);
    for (const member of this.wanted) {
      group.write(member, sequence, (out) => member.operator.finish(member.cells, this.firstResultCell, out));
    }
  }

  private rowCell(keys: Float64Array, index: number): number {
    if (index < this.runStart || index >= this.runEnd) {
      if (index !== this.runEnd) this.runStart = index;
      this.runEnd = index + 1;
      this.rowKeys[this.rowCount++] = keys[index];
    }
    return FIRST_ROW_CELL + this.rowCount - (this.runEnd - index);
  }

  private step(earlier: number, later: number, to: number): void {
    const { steps } = this;
    const at = 3 * this.stepCount;
    steps[at] = earlier;
    steps[at + 1] = later;
    steps[at + 2] = to;
    if (++this.stepCount === this.capacity) this.run();
  }
}
