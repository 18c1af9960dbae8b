import { type Chunk, ChunkBuffer, type WritableChunk } from '@tickframe/chunk';
import { grown } from '@tickframe/chunk/internal';
import { type ColumnReader, laneOf, type StoredColumn } from '@tickframe/column-source';
import type { RowSequence } from '@tickframe/rowset';
import type { TableUpdate } from '@tickframe/table';
import { modifiesAny } from '@tickframe/table/internal';
import { messageOf, TickframeError } from '@tickframe/values';
import { describeValue } from '@tickframe/values/internal';
import { storableDecimals } from './kernels/exact.js';
import { type Cells, type Operator, RowFailure } from './operator.js';
import type { SourceKeys } from './order/source-keys.js';
import type { ResultWriter } from './result-writer.js';
import { remembered } from './source-inputs.js';
import type { Input } from './spec.js';

export interface Member<Kind extends Operator> {
  readonly name: string;
  readonly operator: Kind;
  readonly inputs: readonly Input[];
  readonly column: StoredColumn;
  /** The inputs of the latest `read`. */
  readonly chunks: Chunk[];
  cells: Cells;
}

/** Operators that go over the same rows together. They share their reads and the numbering of their cells. */
export class OperatorGroup<Kind extends Operator> {
  readonly members: Member<Kind>[] = [];
  private readonly readers = new Map<Input, { reader: ColumnReader; users: [chunks: Chunk[], index: number][] }>();
  private readonly results = new ChunkBuffer();
  private readonly words = new ChunkBuffer();

  constructor(
    private readonly slots: SourceKeys,
    private readonly writer: ResultWriter,
  ) {}

  add(name: string, operator: Kind, inputs: readonly Input[], column: StoredColumn): void {
    const chunks: Chunk[] = [];
    this.members.push({ name, operator, inputs, column, chunks, cells: operator.empty.slice() });
    inputs.forEach((input, index) => {
      const open = () => ({ reader: input.column.readerAs(input.takesWords ? 'words' : 'stored'), users: [] });
      remembered(this.readers, input, open).users.push([chunks, index]);
    });
  }

  /** The members that read a column that the update modifies. */
  modifiedBy(update: TableUpdate): Member<Kind>[] {
    return this.members.filter(({ inputs }) => inputs.some(({ reads }) => modifiesAny(update, reads)));
  }

  read(keys: RowSequence): void {
    for (const { reader, users } of this.readers.values()) {
      const chunk = reader.getChunk(keys);
      for (const [chunks, index] of users) chunks[index] = chunk;
    }
  }

  /** Makes room for the cells below `limit`. */
  reserve(limit: number): void {
    for (const member of this.members) {
      const { cells, operator } = member;
      const length = limit * operator.empty.length;
      if (Array.isArray(cells)) while (cells.length < length) cells.push(null);
      else member.cells = grown(cells, length);
    }
  }

  /**
   * Gives the operator's `empty` to one or more reserved cells. Even zeros are written, since new memory that is read
   * before it is written costs two page faults and not one.
   */
  emptyCells(start: number, end: number): void {
    for (const { cells, operator } of this.members) {
      const { empty } = operator;
      const [first, last] = [start * empty.length, end * empty.length];
      if (Array.isArray(cells)) {
        cells.fill(empty[0], first, last);
      } else {
        cells.set(empty as Float64Array, first);
        for (let at = first + empty.length; at < last; at += at - first)
          cells.copyWithin(at, first, Math.min(at, first + last - at));
      }
    }
  }

  /** Lets go of what a cell refers to. A cell of objects is one item wide. */
  clearCell(cell: number): void {
    for (const { cells } of this.members) if (Array.isArray(cells)) cells[cell] = null;
  }

  dropCells(): void {
    for (const member of this.members) member.cells = member.operator.empty.slice();
  }

  /** Stores the results that `compute` gives for `keys`. */
  write(member: Member<Kind>, keys: RowSequence, compute: (out: WritableChunk) => void): void {
    const out = this.results.take(laneOf(member.operator.type), keys.size);
    this.attempt(member, keys, () => compute(out));
    const results = member.operator.type === 'decimal' ? storableDecimals(out, this.words) : out;
    this.writer.write(member.name, member.column, keys, results);
  }

  /** Runs an operator on `keys`, and says where it failed if it does. */
  attempt({ name }: Member<Kind>, keys: RowSequence, action: () => void): void {
    try {
      action();
    } catch (error) {
      const column = `Column ${describeValue(name)}`;
      if (!(error instanceof RowFailure)) {
        throw new TickframeError('CALLBACK_FAILED', `${column}: ${messageOf(error)}`, { cause: error });
      }
      const place = this.slots.describeRow(keys.at(error.index));
      throw new TickframeError(error.code, `${column}, ${place}: ${error.message}`, { cause: error.cause });
    }
  }

  close(): void {
    for (const { reader } of this.readers.values()) reader.close();
    this.results.close();
    this.words.close();
  }
}
