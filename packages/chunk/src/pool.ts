import { Chunk, ResettableChunk, WritableChunk } from './chunk.js';
import { invalidArgument } from './errors.js';
import type { ChunkTag, Lane } from './lanes.js';

const LARGEST_POOLED_POWER = 14;
const MAX_SPARE = 32;

/** Spare chunks by lane and size. Allocating a typed array costs far more than a small kernel does. */
export class ChunkPool {
  private lent = 0;
  private readonly spare: Record<Lane, WritableChunk[][]> = { float64: [], int32: [], int64: [], object: [] };

  /** @internal When a collection finds no object of a class alive, V8 drops all the optimised code that handled one. */
  readonly specimens = [new Chunk([]), new ResettableChunk(), new ChunkBuffer()];

  /** How many chunks have been taken and not given back. */
  get outstanding(): number {
    return this.lent;
  }

  /** A chunk of `size` rows, with whatever items its last user left. */
  take<Tag extends ChunkTag = 'values'>(lane: Lane, size: number): WritableChunk<Tag> {
    if (size >>> 0 !== size) throw invalidArgument(`A chunk's size must be a whole number from 0 up, got ${size}`);
    const power = 32 - Math.clz32(Math.max(8, size) - 1);
    const capacity = power > LARGEST_POOLED_POWER ? size : 1 << power;
    const chunk = this.spare[lane][power]?.pop() ?? new WritableChunk(lane, capacity);
    chunk.isLent = true;
    this.lent++;
    return chunk.reset(size) as WritableChunk<ChunkTag> as WritableChunk<Tag>;
  }

  /** Takes back a chunk that `take` gave. It must not be used afterwards. */
  give(chunk: WritableChunk<ChunkTag>): void {
    if (!chunk.isLent) throw invalidArgument('This chunk is not from a pool, or has already been given back');
    chunk.isLent = false;
    this.lent--;
    const power = 32 - Math.clz32(chunk.capacity - 1);
    if (power > LARGEST_POOLED_POWER) return;
    const spare = (this.spare[chunk.lane][power] ??= []);
    if (spare.length === MAX_SPARE) return;
    if (chunk.lane === 'object') chunk.objects.fill(null);
    spare.push(chunk.reset(0) as WritableChunk);
  }
}

/** Room for one chunk at a time, borrowed from the pool and only as large as has been asked for. */
export class ChunkBuffer {
  private chunk: WritableChunk | null = null;

  /** A chunk of `size` rows, valid until the next call. */
  take(lane: Lane, size: number): WritableChunk {
    const { chunk } = this;
    if (chunk !== null && chunk.lane === lane && chunk.capacity >= size) return chunk.reset(size);
    this.close();
    return (this.chunk = chunkPool.take(lane, size));
  }

  /** Room for `size` integers, such as positions or slots. */
  ints(size: number): Int32Array {
    return this.take('int32', size).int32;
  }

  /** Gives the chunk back. The buffer can be used again. */
  close(): void {
    if (this.chunk !== null) chunkPool.give(this.chunk);
    this.chunk = null;
  }
}

export const chunkPool = /* @__PURE__ */ new ChunkPool();
