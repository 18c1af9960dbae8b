import type { Chunk } from '../chunk.js';

/**
 * Sets `flags[i]` to 1 where a reader could tell the two chunks apart, and says whether there was such a row. This is
 * `Object.is`, so −0 differs from +0. Other flags are left as they are.
 */
export function flagChanges(before: Chunk, after: Chunk, flags: Int32Array): boolean {
  const { size } = after;
  let any = 0;
  const plain = before.nulls === null && after.nulls === null;
  if (plain && before.lane === after.lane && (after.lane === 'float64' || after.lane === 'int64')) {
    const a = before.halves;
    const b = after.halves;
    for (let i = 0; i < size; i++) if (a[2 * i] !== b[2 * i] || a[2 * i + 1] !== b[2 * i + 1]) any = flags[i] = 1;
  } else {
    for (let i = 0; i < size; i++) if (!Object.is(before.get(i), after.get(i))) any = flags[i] = 1;
  }
  return any === 1;
}
