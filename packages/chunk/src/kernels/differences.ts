import type { Chunk } from '../chunk.js';
import type { ChunkTag } from '../lanes.js';

/** By default values compare as keys do: null equals null, NaN equals NaN, −0 equals +0, and objects go by identity. */
export interface Sameness {
  /** Tell −0 from +0, as `Object.is` does. */
  readonly exact?: boolean;
  /** The items are iterables, which are equal when their elements are. Dates among those go by their time. */
  readonly lists?: boolean;
}

type Nulls = Uint8Array | null;

/**
 * The loop under every equality kernel: sets `flags[i]` to 1 where the chunks differ, leaves the other flags as they are,
 * and says whether it set any.
 */
export function markDifferences(
  a: Chunk<ChunkTag>,
  b: Chunk<ChunkTag>,
  flags: Int32Array,
  { exact = false, lists = false }: Sameness,
): boolean {
  const size = Math.min(a.size, b.size);
  // The item of a null row means nothing. Skipping one side's nulls is enough, as the masks are compared too.
  const skip = a.nulls;
  let any: number;
  if (lists) any = markLists(a, b, flags, size, exact);
  else if (a.lane === b.lane && a.dictionary === b.dictionary) {
    if (a.lane === 'float64') any = markDoubles(a.float64, b.float64, skip, flags, size, exact);
    else if (a.lane === 'int32') any = markInts(a.int32, b.int32, skip, flags, size);
    else if (a.lane === 'int64') any = markHalves(a.halves, b.halves, skip, flags, size);
    else any = markObjects(a.objects, b.objects, skip, flags, size, exact);
  } else if (a.dictionary !== null && b.lane === 'object') any = markText(a, b.objects, skip, flags, size);
  else if (b.dictionary !== null && a.lane === 'object') any = markText(b, a.objects, skip, flags, size);
  else if (a.dictionary !== null && b.dictionary !== null) any = markCodes(a, b, flags, size);
  else any = markObjects(a.toArray(), b.toArray(), skip, flags, size, exact);
  return (any | markNulls(a.nulls ?? b.nulls, a.nulls && b.nulls, flags, size)) !== 0;
}

export function isList(item: unknown): item is Iterable<unknown> {
  return typeof item === 'object' && item !== null && Symbol.iterator in item;
}

function markNulls(a: Nulls, b: Nulls, flags: Int32Array, size: number): number {
  let any = 0;
  if (a !== null && b !== null) {
    for (let i = 0; i < size; i++) if (a[i] !== b[i]) any = flags[i] = 1;
  } else if (a !== null) {
    for (let i = 0; i < size; i++) if (a[i] !== 0) any = flags[i] = 1;
  }
  return any;
}

function markDoubles(
  a: Float64Array,
  b: Float64Array,
  skip: Nulls,
  flags: Int32Array,
  size: number,
  exact: boolean,
): number {
  let any = 0;
  for (let i = 0; i < size; i++) {
    if (Object.is(a[i], b[i]) || (skip !== null && skip[i] !== 0)) continue;
    if (exact || a[i] !== b[i]) any = flags[i] = 1;
  }
  return any;
}

function markInts(a: Int32Array, b: Int32Array, skip: Nulls, flags: Int32Array, size: number): number {
  let any = 0;
  for (let i = 0; i < size; i++) if (a[i] !== b[i] && (skip === null || skip[i] === 0)) any = flags[i] = 1;
  return any;
}

function markHalves(a: Int32Array, b: Int32Array, skip: Nulls, flags: Int32Array, size: number): number {
  let any = 0;
  for (let i = 0; i < size; i++) {
    if ((a[2 * i] !== b[2 * i] || a[2 * i + 1] !== b[2 * i + 1]) && (skip === null || skip[i] === 0))
      any = flags[i] = 1;
  }
  return any;
}

function markObjects(a: unknown[], b: unknown[], skip: Nulls, flags: Int32Array, size: number, exact: boolean): number {
  let any = 0;
  for (let i = 0; i < size; i++)
    if ((skip === null || skip[i] === 0) && !sameItem(a[i], b[i], exact)) any = flags[i] = 1;
  return any;
}

function markText(coded: Chunk<ChunkTag>, texts: unknown[], skip: Nulls, flags: Int32Array, size: number): number {
  const { entries } = coded.dictionary!;
  let any = 0;
  for (let i = 0, codes = coded.int32; i < size; i++) {
    if (!Object.is(entries[codes[i]], texts[i]) && (skip === null || skip[i] === 0)) any = flags[i] = 1;
  }
  return any;
}

function markCodes(a: Chunk<ChunkTag>, b: Chunk<ChunkTag>, flags: Int32Array, size: number): number {
  const leftEntries = a.dictionary!.entries;
  const rightEntries = b.dictionary!.entries;
  let any = 0;
  for (let i = 0, left = a.int32, right = b.int32; i < size; i++) {
    if (!Object.is(leftEntries[left[i]], rightEntries[right[i]])) any = flags[i] = 1;
  }
  return any;
}

function markLists(a: Chunk<ChunkTag>, b: Chunk<ChunkTag>, flags: Int32Array, size: number, exact: boolean): number {
  let any = 0;
  for (let i = 0; i < size; i++) if (!sameContent(a.get(i), b.get(i), exact)) any = flags[i] = 1;
  return any;
}

function sameItem(a: unknown, b: unknown, exact: boolean): boolean {
  return Object.is(a, b) || (!exact && a === 0 && b === 0);
}

function sameContent(a: unknown, b: unknown, exact: boolean): boolean {
  if (sameItem(a, b, exact)) return true;
  if (a instanceof Date && b instanceof Date) return Object.is(a.getTime(), b.getTime());
  if (!isList(a) || !isList(b)) return false;
  const left = [...a];
  const right = [...b];
  return left.length === right.length && left.every((item, i) => sameContent(item, right[i], exact));
}
