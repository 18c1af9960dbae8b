import { type Chunk, chunkPool, flagEqual, gather } from '@tickframe/chunk';

const keys = chunkPool.take<'rowKeys'>('float64', 1);
const positions = chunkPool.take<'positions'>('int32', 1);

export const gathered: Chunk<'rowKeys'> = gather(keys, positions.int32, chunkPool.take<'rowKeys'>('float64', 1));
export const sliced: Chunk<'rowKeys'> = keys.slice(1);
flagEqual(keys, keys);

// @ts-expect-error Positions are not row keys.
keys.copyFrom(positions);
// @ts-expect-error Row keys are not values.
export const values: Chunk = keys;
