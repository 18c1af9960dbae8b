import type { Chunk } from '../chunk.js';
import type { ChunkTag } from '../lanes.js';
import { chunkPool } from '../pool.js';
import { gather } from './gather.js';

/** Which rows of two chunks a kernel compares. There are as many pairs as the shorter side has rows. */
export interface Pairing {
  /** Positions in the first chunk, in place of 0, 1, 2… */
  readonly left?: Int32Array;
  /** Positions in the second chunk. */
  readonly right?: Int32Array;
}

/** Calls `use` with the rows of `chunk` at `positions`, so that no kernel needs a second loop for permutations. */
export function atPositions<T>(
  chunk: Chunk<ChunkTag>,
  positions: Int32Array | undefined,
  use: (rows: Chunk<ChunkTag>) => T,
): T {
  if (positions === undefined) return use(chunk);
  const rows = chunkPool.take<ChunkTag>(chunk.lane, positions.length);
  try {
    return use(gather(chunk, positions, rows));
  } finally {
    chunkPool.give(rows);
  }
}
