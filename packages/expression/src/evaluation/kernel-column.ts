import { type Chunk, ChunkBuffer, type WritableChunk } from '@tickframe/chunk';
import { type ColumnReader, type ColumnSource, ConstantColumn, laneOf } from '@tickframe/column-source';
import type { RowSequence } from '@tickframe/rowset';
import { type ColumnType, decodeValue } from '@tickframe/values';
import { FormulaColumn } from './formula-column.js';
import { type Guard, GuardedReader } from './guarded-reader.js';
import type { Evaluation } from './sharing-reader.js';

const FEW_KERNELS = 16;

/** Fills `out`, which has the size of the inputs and no nulls yet. */
export type Kernel = (inputs: readonly Chunk[], out: WritableChunk, keys: RowSequence) => void;

/** Does a whole chunk in the `words` form, nulls included, or gives null to leave it to the kernel. It never throws. */
export type WordKernel = (inputs: readonly Chunk[], buffer: ChunkBuffer, size: number) => Chunk | null;

interface KernelOptions {
  readonly words?: WordKernel;
  readonly throws?: boolean;
  /** For each input after the first, the rows that need it. In the other rows its chunk holds anything. */
  readonly guards?: readonly Guard[];
}

/** A node of a formula: a column computed from others, a chunk at a time, whenever it is read. */
export class KernelColumn extends FormulaColumn {
  private readonly throws: boolean;
  /** How many kernels it would run if none were shared. */
  readonly kernelCount: number;
  /** What a constant part threw. It is a mistake in the formula, unless a constant condition drops that part. */
  failure: unknown;

  constructor(
    readonly type: ColumnType,
    readonly inputs: readonly ColumnSource[],
    private readonly kernel: Kernel,
    private readonly options: KernelOptions = {},
  ) {
    super();
    this.throws = options.throws === true || inputs.some((input) => input.canThrow);
    this.kernelCount = inputs.reduce((sum, input) => sum + kernelCountOf(input), 1);
    this.failure = inputs.map(failureOf).find(Boolean);
  }

  override get canThrow(): boolean {
    return this.throws;
  }

  /** This column, or its one value when every input is constant. */
  folded(): ColumnSource {
    if (!this.inputs.every(isConstant)) return this;
    try {
      return new ConstantColumn(this.type, decodeValue(this.type, this.getStored(0)));
    } catch (error) {
      this.failure = error;
      return this;
    }
  }

  readerIn(evaluation: Evaluation): ColumnReader {
    const chunks: Chunk[] = [];
    const readers: ColumnReader[] = [];
    // A plain loop, because every call between here and an input's `readerIn` shortens the chain that the stack can hold.
    for (let i = 0; i < this.inputs.length; i++) {
      const input = this.inputs[i];
      const guard = this.options.guards?.[i - 1];
      // Reading every row is faster than picking some out, and does no harm when no row can fail.
      readers[i] =
        guard && input.canThrow ? new GuardedReader(input, guard, chunks, evaluation) : evaluation.readerOf(input);
    }
    return new KernelReader(this.type, readers, chunks, this.kernel, this.options.words);
  }
}

class KernelReader implements ColumnReader {
  private readonly buffer = new ChunkBuffer();

  constructor(
    private readonly type: ColumnType,
    private readonly readers: readonly ColumnReader[],
    private readonly chunks: Chunk[],
    private readonly kernel: Kernel,
    private readonly words: WordKernel | undefined,
  ) {}

  getChunk(keys: RowSequence, previous = false): Chunk {
    const { readers, chunks } = this;
    for (let i = 0; i < readers.length; i++) chunks[i] = readers[i].getChunk(keys, previous);
    const words = this.words?.(chunks, this.buffer, keys.size);
    if (words) return words;
    const out = this.buffer.take(laneOf(this.type), keys.size);
    this.kernel(chunks, out, keys);
    return out;
  }

  close(): void {
    for (const reader of this.readers) reader.close();
    this.buffer.close();
  }
}

/** A column from a kernel that never throws. */
export function mapChunks(
  type: ColumnType,
  inputs: readonly ColumnSource[],
  kernel: Kernel,
  options?: Omit<KernelOptions, 'throws'>,
): ColumnSource {
  return new KernelColumn(type, inputs, kernel, options).folded();
}

export function isConstant(column: ColumnSource): column is ConstantColumn {
  return column instanceof ConstantColumn;
}

export function failureOf(column: ColumnSource): unknown {
  return column instanceof KernelColumn ? column.failure : undefined;
}

/** Whether reading a column's operands apart would repeat more work than a few kernels do. */
export function sharesMuch(column: ColumnSource): boolean {
  return column instanceof KernelColumn && column.kernelCount > FEW_KERNELS && column.sharedParts().size > 0;
}

function kernelCountOf(column: ColumnSource): number {
  return column instanceof KernelColumn ? column.kernelCount : 0;
}
