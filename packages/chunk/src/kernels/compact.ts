import type { Chunk, WritableChunk } from '../chunk.js';
import type { ChunkTag } from '../lanes.js';
import { chunkPool } from '../pool.js';
import { gather } from './gather.js';

/** Fills `out` with the rows of `source` whose flag is 1, and sets its size. `out` may be the source itself. */
export function compact<Tag extends ChunkTag>(
  source: Chunk<Tag>,
  flags: Int32Array,
  out: WritableChunk<Tag>,
): WritableChunk<Tag> {
  const scratch = chunkPool.take('int32', source.size);
  const positions = scratch.int32;
  let count = 0;
  for (let i = 0, { size } = source; i < size; i++) {
    positions[count] = i;
    count += flags[i];
  }
  try {
    return gather(source, positions, out.resize(count));
  } finally {
    chunkPool.give(scratch);
  }
}
