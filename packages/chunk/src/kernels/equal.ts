import type { Chunk } from '../chunk.js';
import type { ChunkTag } from '../lanes.js';
import { chunkPool } from '../pool.js';
import { markDifferences, type Sameness } from './differences.js';
import { atPositions, type Pairing } from './pairing.js';

export interface EqualOptions extends Pairing, Sameness {
  /** Test for "not equal". */
  readonly not?: boolean;
  /** How each answer meets the flag that is already there. The default is `set`. */
  readonly combine?: 'set' | 'and' | 'or';
}

const EXACT: Sameness = { exact: true };

/**
 * Tests pairs of rows for equality, writes 1 or 0 for each to `flags`, and returns how many passed. Without `flags` it only
 * counts. To test each row against the next, pass `a.slice(1)` as `b`.
 */
export function flagEqual(
  a: Chunk<ChunkTag>,
  b: Chunk<ChunkTag>,
  flags: Int32Array | null = null,
  options: EqualOptions = {},
): number {
  const { left, right, not = false, combine = 'set' } = options;
  const size = Math.min(left?.length ?? a.size, right?.length ?? b.size);
  const scratch = chunkPool.take('int32', size).fill(0);
  const answers = scratch.int32;
  try {
    atPositions(a, left, (x) => atPositions(b, right, (y) => markDifferences(x, y, answers, options)));
    let passed = 0;
    for (let i = 0, flip = not ? 0 : 1; i < size; i++) passed += answers[i] ^= flip;
    if (flags === null) return passed;
    if (combine === 'and') for (let i = 0; i < size; i++) flags[i] &= answers[i];
    else if (combine === 'or') for (let i = 0; i < size; i++) flags[i] |= answers[i];
    else for (let i = 0; i < size; i++) flags[i] = answers[i];
    return passed;
  } finally {
    chunkPool.give(scratch);
  }
}

/**
 * Sets `flags[i]` to 1 where a reader could tell the two chunks apart, and says whether there was such a row. It is
 * `flagEqual` with `{ not: true, exact: true, combine: 'or' }` in a single pass, since every upsert runs it.
 */
export function flagChanges(before: Chunk, after: Chunk, flags: Int32Array): boolean {
  return markDifferences(before, after, flags, EXACT);
}

/**
 * Finds the runs of rows that are equal in all of `columns`, and returns how many there are. Run i is from `starts[i]`
 * up to `starts[i + 1]`, so `starts` needs room for one more than the rows. With `positions`, rows come in that order.
 */
export function findRuns(
  columns: readonly Chunk<ChunkTag>[],
  starts: Int32Array,
  options: Sameness & { readonly positions?: Int32Array } = {},
): number {
  const size = options.positions?.length ?? columns[0]?.size ?? 0;
  // Until it is read, item i + 1 says whether row i + 1 starts a run. No start is written ahead of the reading.
  const flags = starts.fill(0, 0, size + 1).subarray(1);
  for (const column of columns) {
    atPositions(column, options.positions, (rows) => markDifferences(rows, rows.slice(1), flags, options));
  }
  let count = Math.min(1, size);
  for (let i = 1; i < size; i++) if (starts[i] !== 0) starts[count++] = i;
  starts[count] = size;
  return count;
}
