import { type Chunk, ChunkBuffer } from '@tickframe/chunk';
import { type ColumnReader, ColumnSource, laneOf } from '@tickframe/column-source';
import { RowSequence } from '@tickframe/rowset';
import {
  type ColumnType,
  decodeValue,
  encoderOf,
  invalidValue,
  messageOf,
  TickframeError,
  unknownColumn,
} from '@tickframe/values';

export type RowCallback = (row: Record<string, unknown>) => unknown;

/** A column computed by calling a function on each row. Input columns are read only when the function asks for them. */
export class CallbackColumn extends ColumnSource {
  /** The columns that the function has been seen to read. */
  readonly reads = new Set<string>();

  constructor(
    readonly type: ColumnType,
    readonly callback: RowCallback,
    readonly inputs: ReadonlyMap<string, ColumnSource>,
    /** Names the formula in errors. */
    readonly label: string,
  ) {
    super();
  }

  reader(): ColumnReader {
    return new CallbackReader(this);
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

  constructor(private readonly column: CallbackColumn) {
    this.row = Object.create(refuseUnknown(column.inputs)) as Record<string, unknown>;
    for (const [name, source] of column.inputs) {
      const input: Input = { reader: null, chunk: null };
      const { type } = source;
      const load = (): Chunk => {
        column.reads.add(name);
        return (input.chunk = (input.reader ??= source.reader()).getChunk(this.keys, this.previous));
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
    for (const input of this.inputs) input.chunk = null;
    try {
      for (let i = 0; i < keys.size; i++) {
        this.index = i;
        const value = callback(this.row);
        const stored = value === null || value === undefined ? null : encode(value);
        if (stored === undefined) throw invalidValue(type, value, `${label}, row key ${keys.at(i)}`);
        out.set(i, stored);
      }
    } catch (cause) {
      if (cause instanceof TickframeError) throw cause;
      const message = `${label}: the callback threw at row key ${keys.at(this.index)}: ${messageOf(cause)}`;
      throw new TickframeError('CALLBACK_FAILED', message, { cause });
    }
    return out;
  }

  close(): void {
    for (const { reader } of this.inputs) reader?.close();
    this.buffer.close();
  }
}

/** A prototype that turns a misspelt column into an error, where JavaScript would give `undefined`. */
function refuseUnknown(columns: ReadonlyMap<string, ColumnSource>): object {
  return new Proxy(
    {},
    {
      get(target, name, receiver) {
        if (typeof name === 'symbol' || name in target || name === 'toJSON')
          return Reflect.get(target, name, receiver) as unknown;
        throw unknownColumn(name, columns.keys());
      },
    },
  );
}
