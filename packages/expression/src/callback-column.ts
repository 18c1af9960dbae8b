import { type Chunk, ChunkBuffer } from '@tickframe/chunk';
import { type ColumnReader, type ColumnSource, laneOf } from '@tickframe/column-source';
import { RowSequence } from '@tickframe/rowset';
import { type ColumnType, decodeValue, messageOf, TickframeError, typeOfValue } from '@tickframe/values';
import { encoderOf, invalidValue, unknownColumn } from '@tickframe/values/internal';
import type { ExplainUnknown } from './bind.js';
import { FormulaColumn } from './evaluation/formula-column.js';
import type { Evaluation } from './evaluation/sharing-reader.js';
import type { Owner } from './syntax/spot.js';

export type RowCallback = (row: Record<string, unknown>) => unknown;

/** A column computed by calling a function on each row. Input columns are read only when the function asks for them. */
export class CallbackColumn extends FormulaColumn {
  /** The columns that the function has been seen to read. */
  readonly reads = new Set<string>();

  readonly type: ColumnType;
  readonly inputs: readonly ColumnSource[];

  constructor(
    /** Left out for a bare callback. */
    readonly declaredType: ColumnType | undefined,
    readonly callback: RowCallback,
    readonly columns: ReadonlyMap<string, ColumnSource>,
    readonly label: Owner,
    readonly explain?: ExplainUnknown,
  ) {
    super();
    this.type = declaredType ?? 'float64';
    this.inputs = [...columns.values()];
  }

  readerIn(evaluation: Evaluation): ColumnReader {
    return new CallbackReader(this, evaluation);
  }
}

interface Input {
  reader: ColumnReader | null;
  /** Null until the function first reads the column in the current chunk. */
  chunk: Chunk | null;
}

class CallbackReader implements ColumnReader {
  private readonly buffer = new ChunkBuffer();
  private readonly inputs: Input[] = [];
  /** One object serves every row: its getters read at `index`. */
  private readonly row: Record<string, unknown>;
  private keys = new RowSequence();
  private previous = false;
  private index = 0;
  private isRunning = false;

  constructor(
    private readonly column: CallbackColumn,
    evaluation: Evaluation,
  ) {
    this.row = Object.create(refuseUnknown(column)) as Record<string, unknown>;
    for (const [name, source] of column.columns) {
      const input: Input = { reader: null, chunk: null };
      const { type } = source;
      const load = (): Chunk => {
        if (!this.isRunning) throw keptRow(column.label);
        column.reads.add(name);
        return (input.chunk = (input.reader ??= evaluation.readerOf(source)).getChunk(this.keys, this.previous));
      };
      this.inputs.push(input);
      Object.defineProperty(this.row, name, {
        enumerable: true,
        get: () => decodeValue(type, (input.chunk ?? load()).get(this.index)),
      });
    }
  }

  getChunk(keys: RowSequence, previous = false): Chunk {
    const { type, callback, label } = this.column;
    const out = this.buffer.take(laneOf(type), keys.size);
    const encode = encoderOf(type);
    this.keys = keys;
    this.previous = previous;
    this.isRunning = true;
    try {
      for (let i = 0; i < keys.size; i++) {
        this.index = i;
        const value = callback(this.row);
        const stored =
          value === null || value === undefined ? null : encode(value === this.row ? { ...this.row } : value);
        if (stored === undefined) throw refusal(this.column, value, keys.at(i));
        out.set(i, stored);
      }
    } catch (cause) {
      if (cause instanceof TickframeError) throw cause;
      const message = `${label(keys.at(this.index))}: the callback threw: ${messageOf(cause)}`;
      throw new TickframeError('CALLBACK_FAILED', message, { cause });
    } finally {
      this.isRunning = false;
      for (const input of this.inputs) input.chunk = null;
    }
    return out;
  }

  close(): void {
    for (const { reader } of this.inputs) reader?.close();
    this.buffer.close();
  }
}

function refusal({ type, declaredType, label }: CallbackColumn, value: unknown, key: number): TickframeError {
  const error = invalidValue(type, value, label(key));
  if (declaredType !== undefined) return error;
  return new TickframeError(
    error.code,
    `${error.message}. For another type, write { type: '${typeOfValue(value)}', compute }.`,
  );
}

function keptRow(label: Owner): TickframeError {
  const problem = 'a row can be read only while its callback runs. To keep it, copy it: { ...row }';
  return new TickframeError('UNSUPPORTED', `${label()}: ${problem}`);
}

/** A prototype that turns a misspelt column into an error, where JavaScript would give `undefined`. */
function refuseUnknown({ columns, explain }: CallbackColumn): object {
  return new Proxy(
    {},
    {
      get(target, name, receiver) {
        if (typeof name === 'symbol' || name in target || name === 'toJSON')
          return Reflect.get(target, name, receiver) as unknown;
        throw explain?.(name) ?? unknownColumn(name, columns.keys());
      },
    },
  );
}
