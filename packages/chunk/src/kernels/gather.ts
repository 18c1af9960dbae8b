import type { Chunk, WritableChunk } from '../chunk.js';
import type { ChunkTag } from '../lanes.js';
import { translate } from './translate.js';

/**
 * Fills `out` with the rows of `source` at `positions`. Its size says how many. It has the source's lane, or is an object
 * chunk that takes codes as text.
 */
export function gather<Tag extends ChunkTag>(
  source: Chunk<Tag>,
  positions: Int32Array,
  out: WritableChunk<Tag>,
): WritableChunk<Tag> {
  const { size } = out;
  out.dictionary = out.lane === 'object' ? null : source.dictionary;
  out.scale = out.lane === 'object' ? -1 : source.scale;
  if (source.lane !== out.lane) for (let i = 0; i < size; i++) out.objects[i] = source.get(positions[i]);
  else if (source.lane === 'float64') gatherDoubles(source.float64, positions, out.float64, size);
  else if (source.lane === 'int32') translate(positions, source.int32, out.int32, size);
  else if (source.lane === 'int64') gatherHalves(source.halves, positions, out.halves, size);
  else gatherObjects(source.objects, positions, out.objects, size);
  if (source.nulls === null) out.nulls = null;
  else gatherNulls(source.nulls, positions, out);
  return out;
}

/** Sets the mask of `out` from `nulls` at `positions`, and leaves it without one when no row is null. */
export function gatherNulls(nulls: Uint8Array, positions: Int32Array, out: WritableChunk<ChunkTag>): void {
  const mask = out.writableNulls();
  let any = 0;
  for (let i = 0, { size } = out; i < size; i++) any |= mask[i] = nulls[positions[i]];
  if (any === 0) out.nulls = null;
}

/** Writes the rows of `source` to `positions` in `out`, which has the same lane and dictionary, or takes codes as text. */
export function scatter<Tag extends ChunkTag>(
  source: Chunk<Tag>,
  positions: Int32Array,
  out: WritableChunk<Tag>,
): WritableChunk<Tag> {
  const { size, nulls } = source;
  if (source.lane !== out.lane) for (let i = 0; i < size; i++) out.objects[positions[i]] = source.get(i);
  else if (source.lane === 'float64') scatterDoubles(source.float64, positions, out.float64, size);
  else if (source.lane === 'int32') scatterInts(source.int32, positions, out.int32, size);
  else if (source.lane === 'int64') scatterHalves(source.halves, positions, out.halves, size);
  else scatterObjects(source.objects, positions, out.objects, size);
  if (nulls !== null || out.nulls !== null) {
    const mask = out.writableNulls();
    for (let i = 0; i < size; i++) mask[positions[i]] = nulls === null ? 0 : nulls[i];
  }
  return out;
}

function gatherDoubles(from: Float64Array, positions: Int32Array, to: Float64Array, size: number): void {
  let i = 0;
  for (; i < size - 3; i += 4) {
    const a = from[positions[i]];
    const b = from[positions[i | 1]];
    const c = from[positions[i | 2]];
    const d = from[positions[i | 3]];
    to[i] = a;
    to[i | 1] = b;
    to[i | 2] = c;
    to[i | 3] = d;
  }
  for (; i < size; i++) to[i] = from[positions[i]];
}

function gatherHalves(from: Int32Array, positions: Int32Array, to: Int32Array, size: number): void {
  for (let i = 0; i < size; i++) {
    to[2 * i] = from[2 * positions[i]];
    to[2 * i + 1] = from[2 * positions[i] + 1];
  }
}

function gatherObjects(from: unknown[], positions: Int32Array, to: unknown[], size: number): void {
  for (let i = 0; i < size; i++) to[i] = from[positions[i]];
}

function scatterDoubles(from: Float64Array, positions: Int32Array, to: Float64Array, size: number): void {
  for (let i = 0; i < size; i++) to[positions[i]] = from[i];
}

function scatterInts(from: Int32Array, positions: Int32Array, to: Int32Array, size: number): void {
  for (let i = 0; i < size; i++) to[positions[i]] = from[i];
}

function scatterHalves(from: Int32Array, positions: Int32Array, to: Int32Array, size: number): void {
  for (let i = 0; i < size; i++) {
    to[2 * positions[i]] = from[2 * i];
    to[2 * positions[i] + 1] = from[2 * i + 1];
  }
}

function scatterObjects(from: unknown[], positions: Int32Array, to: unknown[], size: number): void {
  for (let i = 0; i < size; i++) to[positions[i]] = from[i];
}
