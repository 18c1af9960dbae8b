import { type Chunk, ChunkBuffer, scatter } from '@tickframe/chunk';
import { type ColumnReader, type ColumnSource, nullColumn } from '@tickframe/column-source';
import { RowSequence } from '@tickframe/rowset';
import type { Evaluation } from './sharing-reader.js';

/** Whether a row reaches an operand, judged by the operator's first operand. */
export type Guard = (first: Chunk, index: number) => boolean;

/** Evaluates an operand only in the rows that reach it. Its chunks still have an item for every key. */
export class GuardedReader implements ColumnReader {
  private readonly reader: ColumnReader;
  private readonly nothing: ColumnReader;
  private readonly reached = new RowSequence();
  private readonly positions = new ChunkBuffer();
  private readonly buffer = new ChunkBuffer();

  constructor(
    column: ColumnSource,
    private readonly guard: Guard,
    /** The operator's chunks, of which the first has been read by the time this reader is. */
    private readonly operands: readonly Chunk[],
    private readonly evaluation: Evaluation,
  ) {
    this.reader = evaluation.readerOf(column);
    this.nothing = nullColumn(column.type).readerAs('words');
  }

  getChunk(keys: RowSequence, previous = false): Chunk {
    const { size } = keys;
    const { guard } = this;
    const first = this.operands[0];
    const positions = this.positions.ints(size);
    let count = 0;
    for (let i = 0; i < size; i++) {
      positions[count] = i;
      count += +guard(first, i);
    }
    if (count === size) return this.reader.getChunk(keys, previous);
    if (count === 0) return this.nothing.getChunk(keys);
    const reached = this.reached.prepare(count);
    for (let i = 0; i < count; i++) reached[i] = keys.at(positions[i]);
    const values = this.evaluation.readPart(this.reader, this.reached, previous, positions);
    const out = this.buffer.take(values.lane, size);
    // Bools are combined bitwise, so even those that do not matter must be 0 or 1.
    if (values.lane === 'int32') out.fill(0);
    return scatter(values, positions, out.encodeLike(values));
  }

  close(): void {
    this.reader.close();
    this.nothing.close();
    this.positions.close();
    this.buffer.close();
  }
}
