import { ChunkBuffer, sortPositions } from '@tickframe/chunk';
import { countTo } from '@tickframe/chunk/internal';
import { siftSize } from '@tickframe/expression/internal';
import { type ReadonlyRowSet, RowSequence, RowSet, SequentialBuilder } from '@tickframe/rowset';
import { CutOff } from './cut-off.js';
import { type SortColumn, sortedKeys } from './sort-columns.js';

const SAMPLE_SIZE = 1024;
/** Fewer rows than this, or than so many times those wanted, are simply sorted. */
const MIN_ROWS = 8192;
const MIN_RATIO = 4;

export function selectionPays(wanted: number, size: number): boolean {
  return size >= MIN_ROWS && size >= MIN_RATIO * wanted;
}

/**
 * The keys that a sort of `rows` would put at positions `start` up to `end`. A sample gives a value on either side of them,
 * one scan keeps the rows between the two, and only those are sorted.
 */
export function selectRange(rows: ReadonlyRowSet, by: readonly SortColumn[], start: number, end: number): Float64Array {
  if (by.length === 0) return Float64Array.from(rows.slice(start, end));
  const band = selectionPays(end - start, rows.size) ? bandAround(rows, by[0], start, end) : null;
  if (band === null) return sortedKeys(rows, by).slice(start, end);
  const [from, to] = [start - band.before, end - band.before];
  if (band.areTied) return selectRange(band.rows, by.slice(1), from, to);
  // Many ties can keep a band from narrowing.
  if (2 * band.rows.size > rows.size) return sortedKeys(band.rows, by).slice(from, to);
  return selectRange(band.rows, by, from, to);
}

/** Neighbouring rows of a sort, and how many come before them. */
interface Band {
  readonly rows: RowSet;
  readonly before: number;
  /** Whether they all have the same value. */
  readonly areTied: boolean;
}

/** Null if the sample was unlucky, which happens a few times in a thousand. */
function bandAround(rows: ReadonlyRowSet, by: SortColumn, start: number, end: number): Band | null {
  const { column, descending } = by;
  const { size } = rows;
  const sample = sampleOf(rows, { ...by, descending: false });
  const [from, to] = descending ? [size - end, size - start] : [start, end];
  const valueNear = (position: number, side: number): unknown => {
    const rank = (position / size) * sample.length;
    return sample[Math.round(rank + side * (3 + 3 * Math.sqrt(rank * (1 - position / size))))];
  };
  const [least, greatest] = [valueNear(from, -1), valueNear(to, 1)];
  const [low, high] = [least, greatest].map((value, i) =>
    value === undefined ? null : new CutOff(column.type, value, i === 1, size),
  );
  const { between, below } = split(rows, by, low, high);
  if (below > from || below + between.size < to) return null;
  const before = descending ? size - below - between.size : below;
  return { rows: between, before, areTied: least !== undefined && Object.is(least, greatest) };
}

/** The values of some rows from all over the table, in sorted order. Random places keep a pattern in the data from fooling it. */
export function sampleOf(rows: ReadonlyRowSet, by: SortColumn): unknown[] {
  const size = Math.min(SAMPLE_SIZE, rows.size);
  const stride = rows.size / size;
  const sequence = new RowSequence();
  for (let i = 0, seed = rows.size, keys = sequence.prepare(size); i < size; i++) {
    seed = (Math.imul(seed, 1664525) + 1013904223) | 0;
    keys[i] = rows.at(Math.floor((i + (seed >>> 16) / 65536) * stride))!;
  }
  const reader = by.column.readerAs('words');
  try {
    const values = reader.getChunk(sequence);
    const order = countTo(size);
    sortPositions(values, order, by);
    return Array.from(order, (position) => values.get(position));
  } finally {
    reader.close();
  }
}

/** The rows between two cut-offs, either of which may be missing, and how many stand before the first. */
function split(
  rows: ReadonlyRowSet,
  { column }: SortColumn,
  low: CutOff | null,
  high: CutOff | null,
): { between: RowSet; below: number } {
  if (low === null && high === null) return { between: new RowSet().addAll(rows), below: 0 };
  const reader = column.readerAs(column.type === 'string' ? 'words' : 'keys');
  const buffers = [new ChunkBuffer(), new ChunkBuffer()];
  const builder = new SequentialBuilder();
  let below = 0;
  try {
    rows.forEachSequence(siftSize(), (keys) => {
      const chunk = reader.getChunk(keys);
      const count = (keys.size + 31) >> 5;
      const [lows, words] = [buffers[0].ints(count), buffers[1].ints(count)];
      if (high === null) words.fill(-1, 0, count);
      else high.markBefore(chunk, words);
      low?.markBefore(chunk, lows);
      if (low !== null) below += clearBits(words, lows, count);
      builder.appendMasked(keys, words);
    });
  } finally {
    for (const part of [reader, ...buffers]) part.close();
  }
  return { between: builder.build(), below };
}

/** Clears the bits of `words` that `others` has, and counts the latter. */
function clearBits(words: Int32Array, others: Int32Array, count: number): number {
  let total = 0;
  for (let i = 0; i < count; i++) {
    const word = others[i];
    const pairs = (word - ((word >>> 1) & 0x55555555)) | 0;
    const fours = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
    total += Math.imul((fours + (fours >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
    words[i] &= ~word;
  }
  return total;
}
