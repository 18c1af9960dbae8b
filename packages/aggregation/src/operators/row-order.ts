import { type Chunk, sortPositions } from '@tickframe/chunk';
import { countTo, int64ToDoubles } from '@tickframe/chunk/internal';
import { sortOptionsOf } from '@tickframe/table/internal';
import { type ColumnType, type Comparator, comparatorOf } from '@tickframe/values';

/** What a row is sorted by: the value of the one column, or an array when there are several. */
export function sortKeyAt(chunks: readonly Chunk[], index: number): unknown {
  return chunks.length === 1 ? chunks[0].get(index) : chunks.map((chunk) => chunk.get(index));
}

/** The order of rows by some columns, with null first. */
export class RowOrder {
  /** For what `sortKeyAt` gives. */
  readonly compare: Comparator<unknown>;

  constructor(private readonly types: readonly ColumnType[]) {
    const orders = types.map(comparatorOf).map((compare): Comparator<unknown> => {
      return (a, b) => (a === null || b === null ? Number(b === null) - Number(a === null) : compare(a, b));
    });
    this.compare =
      orders.length === 1
        ? orders[0]
        : (a, b) => orders.reduce((order, each, i) => order || each((a as unknown[])[i], (b as unknown[])[i]), 0);
  }

  /** The positions of the rows in order, with ties as they stand. */
  sort(columns: readonly Chunk[]): Int32Array {
    const positions = countTo(columns[0].size);
    for (let i = columns.length - 1; i >= 0; i--) sortPositions(columns[i], positions, sortOptionsOf(this.types[i]));
    return positions;
  }

  /** A number for each row that puts it in order among the others. Only rows that tie can get the same one. */
  numbersOf(columns: readonly Chunk[]): Float64Array {
    const [chunk] = columns;
    const { size, lane, nulls } = chunk;
    const isPlain =
      columns.length === 1 &&
      (lane === 'float64' ? areFinite(chunk.float64, nulls, size) : lane === 'int32' && !chunk.dictionary);
    if (isPlain && lane === 'float64' && nulls === null) return chunk.float64;
    const numbers = new Float64Array(size);
    if (isPlain) numbers.set(chunk.float64.subarray(0, size));
    if (isPlain || (columns.length === 1 && lane === 'int64' && int64ToDoubles(chunk, numbers, size) < 2 ** 53)) {
      for (let i = 0; nulls !== null && i < size; i++) if (nulls[i] !== 0) numbers[i] = -Infinity;
    } else {
      for (let rank = 0, positions = this.sort(columns); rank < size; rank++) numbers[positions[rank]] = rank;
    }
    return numbers;
  }
}

function areFinite(values: Float64Array, nulls: Uint8Array | null, size: number): boolean {
  for (let i = 0; i < size; i++) if (values[i] - values[i] !== 0 && (nulls === null || nulls[i] === 0)) return false;
  return true;
}
