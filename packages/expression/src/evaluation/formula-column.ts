import { ChunkBuffer } from '@tickframe/chunk';
import type { ChunkForm } from '@tickframe/chunk/internal';
import { type ColumnReader, ColumnSource, ConstantColumn, laneOf, StoredColumn } from '@tickframe/column-source';
import { type Evaluation, SharingReader } from './sharing-reader.js';

const NONE: ReadonlySet<ColumnSource> = /* @__PURE__ */ new Set();

/** A column computed from others whenever it is read. What it reaches by several paths is computed once a read. */
export abstract class FormulaColumn extends ColumnSource {
  /** The columns that it may read, each as often as it opens a reader on it. */
  abstract readonly inputs: readonly ColumnSource[];
  private shared?: ReadonlySet<ColumnSource>;

  /** A reader in the `words` form, which gets its inputs' readers from `evaluation`. */
  abstract readerIn(evaluation: Evaluation): ColumnReader;

  reader(): ColumnReader {
    return this.readerAs('stored');
  }

  override readerAs(form: ChunkForm): ColumnReader {
    const shared = this.sharedParts();
    const words = shared.size === 0 ? this.readerIn(UNSHARED) : new SharingReader(this, shared, open);
    return form === 'stored' && laneOf(this.type) === 'object' ? decoding(words) : words;
  }

  /** The columns beneath this one that have several users, and that cost more than a look at storage. */
  sharedParts(): ReadonlySet<ColumnSource> {
    if (this.shared !== undefined) return this.shared;
    const shared = new Set<ColumnSource>();
    const reached = new Set<ColumnSource>([this]);
    for (const column of reached) {
      if (!(column instanceof FormulaColumn)) continue;
      for (const input of column.inputs) if (!isPlain(input)) (reached.has(input) ? shared : reached).add(input);
    }
    if (shared.size > 0) return (this.shared = shared);
    // Nor has any part of it, and a long filter asks about each.
    for (const column of reached) if (column instanceof FormulaColumn) column.shared = NONE;
    return NONE;
  }
}

/** Whether a column's values are simply there, with no formula behind them. */
export function isPlain(column: ColumnSource): boolean {
  return column instanceof StoredColumn || column instanceof ConstantColumn;
}

function open(column: ColumnSource, evaluation: Evaluation = UNSHARED): ColumnReader {
  return column instanceof FormulaColumn ? column.readerIn(evaluation) : column.readerAs('words');
}

function decoding(words: ColumnReader): ColumnReader {
  const buffer = new ChunkBuffer();
  return {
    getChunk(keys, previous) {
      const chunk = words.getChunk(keys, previous);
      return chunk.lane === 'object' ? chunk : buffer.take('object', keys.size).copyFrom(chunk);
    },
    close: () => [words, buffer].forEach((part) => part.close()),
  };
}

const UNSHARED: Evaluation = {
  readerOf: open,
  readPart: (reader, keys, previous) => reader.getChunk(keys, previous),
};
