import { ChunkBuffer } from '@tickframe/chunk';
import { type ColumnReader, ColumnSource, laneOf, ReaderSet } from '@tickframe/column-source';
import { type ColumnType, decodeValue, encodeValue, isTime } from '@tickframe/values';

/** A key column of a full join: the left row's value, or the right one's where there is no left row. */
export class SharedKeyColumn extends ColumnSource {
  readonly type: ColumnType;

  constructor(
    private readonly name: string,
    private readonly left: ColumnSource,
    private readonly right: ColumnSource,
    private readonly leftKeys: ColumnSource,
  ) {
    super();
    this.type = commonType(left.type, right.type);
  }

  reader(): ColumnReader {
    const { type, name } = this;
    const sides = [this.left, this.right];
    const readers = new ReaderSet([...sides, this.leftKeys]);
    const buffer = new ChunkBuffer();
    return {
      getChunk(keys, previous) {
        const chunks = readers.getChunks(keys, previous);
        if (chunks[2].nulls === null && sides[0].type === type) return chunks[0];
        const out = buffer.take(laneOf(type), keys.size);
        for (let i = 0; i < keys.size; i++) {
          const side = Number(chunks[2].isNull(i));
          const stored = chunks[side].get(i);
          if (stored === null || sides[side].type === type) out.set(i, stored);
          else
            out.set(
              i,
              type === 'float64' ? Number(stored) : encodeValue(type, decodeValue(sides[side].type, stored), name),
            );
        }
        return out;
      },
      close: () => [readers, buffer].forEach((part) => part.close()),
    };
  }
}

const EXACT_TYPES: readonly ColumnType[] = ['int8', 'int16', 'int32', 'int64', 'decimal'];

function commonType(a: ColumnType, b: ColumnType): ColumnType {
  if (a === b) return a;
  if (isTime(a)) return 'timestampNs';
  const ranks = [a, b].map((type) => EXACT_TYPES.indexOf(type));
  return ranks.includes(-1) ? 'float64' : EXACT_TYPES[Math.max(...ranks)];
}
