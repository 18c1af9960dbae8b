import { type Chunk, ChunkBuffer, CodeCache, type WritableChunk } from '@tickframe/chunk';
import { type ColumnReader, ColumnSource, laneOf, ReaderSet } from '@tickframe/column-source';
import type { RowSequence } from '@tickframe/rowset';
import type { ColumnType } from '@tickframe/values';

/** Fills `out`, which has the size of the inputs and no nulls yet. */
export type Kernel = (inputs: readonly Chunk[], out: WritableChunk) => void;

/** A node of a formula: a column computed from others, a chunk at a time, whenever it is read. */
export class KernelColumn extends ColumnSource {
  constructor(
    readonly type: ColumnType,
    private readonly inputs: readonly ColumnSource[],
    private readonly kernel: Kernel,
  ) {
    super();
  }

  reader(): ColumnReader {
    return new KernelReader(this.type, new ReaderSet(this.inputs), this.kernel);
  }
}

class KernelReader implements ColumnReader {
  private readonly buffer = new ChunkBuffer();

  constructor(
    private readonly type: ColumnType,
    private readonly inputs: ReaderSet,
    private readonly kernel: Kernel,
  ) {}

  getChunk(keys: RowSequence, previous = false): Chunk {
    const out = this.buffer.take(laneOf(this.type), keys.size);
    this.kernel(this.inputs.getChunks(keys, previous), out);
    return out;
  }

  close(): void {
    this.inputs.close();
    this.buffer.close();
  }
}

/** A column from a function of two stored values, for types that have no kernel. The function sees nulls too. */
export function mapPairs(
  type: ColumnType,
  a: ColumnSource,
  b: ColumnSource,
  compute: (a: unknown, b: unknown) => unknown,
): ColumnSource {
  return new KernelColumn(type, [a, b], ([left, right], out) => {
    for (let i = 0; i < out.size; i++) out.set(i, compute(left.get(i), right.get(i)));
  });
}

const NULL_VERDICT = 2;

/** A bool column from a test of one stored value or null. Coded text is tested once for each dictionary entry. */
export function testValues(input: ColumnSource, test: (value: unknown) => boolean | null): ColumnSource {
  const cache = new CodeCache();
  const verdictOf = (value: unknown): number => Number(test(value) ?? NULL_VERDICT);
  return new KernelColumn('bool', [input], ([chunk], out) => {
    const { size, int32: verdicts } = out;
    const { dictionary, int32: codes } = chunk;
    let seen = 0;
    if (dictionary === null) {
      for (let i = 0; i < size; i++) seen |= verdicts[i] = verdictOf(chunk.get(i));
    } else {
      const known = cache.entriesFor(dictionary);
      for (let i = 0; i < size; i++) {
        const verdict = known[codes[i]];
        seen |= verdicts[i] =
          verdict >= 0 ? verdict : cache.remember(codes[i], verdictOf(dictionary.entries[codes[i]]));
      }
    }
    if (seen >= NULL_VERDICT) for (let i = 0; i < size; i++) if (verdicts[i] === NULL_VERDICT) out.setNull(i);
  });
}
