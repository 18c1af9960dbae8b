import { type Chunk, ChunkBuffer } from '@tickframe/chunk';
import { int64ToDoubles } from '@tickframe/chunk/internal';
import { type ColumnReader, ColumnSource, laneOf } from '@tickframe/column-source';
import { compileFilter, type Filter } from '@tickframe/expression';
import type { Changes } from '@tickframe/table';
import type { TableNode } from '@tickframe/table/internal';
import { isTime, TickframeError } from '@tickframe/values';
import { describeValue, isOrdinaryNumber } from '@tickframe/values/internal';
import type { Input, SpecContext } from './spec.js';

/** The inputs that the specs of one `updateBy` ask for. */
export class SourceInputs implements SpecContext {
  readonly changes: Changes;
  private readonly stored = new Map<string, Input>();
  private readonly inWords = new Map<Input, Input>();
  private readonly converted = new Map<Input, Input>();

  constructor(private readonly source: TableNode) {
    // A clear starts the calculation afresh, so none of its parts ever sees a removal.
    this.changes = source.appendsUntilCleared ? 'append' : source.changes;
  }

  input(name: string): Input {
    return remembered(this.stored, name, () => ({ column: this.source.column(name), reads: new Set([name]) }));
  }

  words(name: string): Input {
    const input = this.input(name);
    return input.column.type === 'decimal'
      ? remembered(this.inWords, input, () => ({ ...input, takesWords: true }))
      : input;
  }

  floats(name: string): Input {
    const input = this.input(name);
    return laneOf(input.column.type) === 'float64' ? input : remembered(this.converted, input, () => asFloats(input));
  }

  time(name: string): Input {
    const input = this.input(name);
    const { type } = input.column;
    if (isTime(type) || isOrdinaryNumber(type)) return input;
    const problem = `The time column ${describeValue(name)} has the type ${type}`;
    throw new TickframeError('TYPE_MISMATCH', `${problem}. It must be timestamp, timestampNs or milliseconds.`);
  }

  filter(filter: Filter<never>): Input {
    return asFloats(compileFilter(filter, this.source.columns, this.source.rows));
  }
}

export function remembered<Key, Value>(known: Map<Key, Value>, key: Key, make: () => Value): Value {
  if (!known.has(key)) known.set(key, make());
  return known.get(key)!;
}

function asFloats({ column, reads }: Input): Input {
  return { column: new FloatColumn(column), reads };
}

class FloatColumn extends ColumnSource {
  readonly type = 'float64';

  constructor(private readonly inner: ColumnSource) {
    super();
  }

  reader(): ColumnReader {
    const inner = this.inner.readerAs('words');
    const buffer = new ChunkBuffer();
    return {
      getChunk(keys, previous): Chunk {
        const chunk = inner.getChunk(keys, previous);
        const out = buffer.take('float64', keys.size);
        if (chunk.lane === 'int64') int64ToDoubles(chunk, out.float64, keys.size);
        else if (chunk.lane !== 'object') out.float64.set(chunk.float64.subarray(0, keys.size));
        else for (let i = 0; i < keys.size; i++) out.float64[i] = Number(chunk.get(i));
        out.addNullsOf(chunk);
        return out;
      },
      close(): void {
        inner.close();
        buffer.close();
      },
    };
  }
}
