import type { Chunk, WritableChunk } from '@tickframe/chunk';
import { grown } from '@tickframe/chunk/internal';
import type { RunningOperator } from '../operator.js';
import { corrected, roundingError } from './float-sums.js';

/** A key's cell and each entry of its ring. An enum, since a hot loop would have to load a module's constants. */
const enum Sums {
  Value,
  Error,
  Count,
  Width,
}

/** Where a key's ring starts, its next entry, and the entry that ends its room. */
const enum Ring {
  Start,
  Next,
  Last,
  Width = 4,
}

/**
 * The sum or mean of the last `length` rows, for a table that only appends. It takes rows in table order and never reads
 * one again, which makes the commonest rolling column several times as fast as a general window.
 *
 * A key's rows are taken in blocks as long as the window, so a window is the end of the previous block and the start of
 * the current one. The key's cell sums the current block. Its ring holds that block's values so far, and beyond them,
 * the sums from each row of the previous block to its end. Nothing is subtracted.
 */
export function trailingSums(gives: 'sum' | 'mean', length: number): RunningOperator<Float64Array> {
  const span = Sums.Width * length;
  let entries = new Float64Array(0);
  let rings = new Int32Array(0);
  let places = new Int32Array(0);
  let used = 0;

  /** A ring grows with its key, up to one entry more than a block. That last one stays empty. */
  function enlarge(ring: number): void {
    const start = rings[ring];
    const room = Math.min(span, 4 * (rings[ring + Ring.Last] - start + Sums.Width));
    entries = grown(entries, used + room + Sums.Width);
    entries.copyWithin(used, start, rings[ring + Ring.Last]);
    rings[ring] = used;
    rings[ring + Ring.Next] += used - start;
    rings[ring + Ring.Last] = used + room;
    used += room + Sums.Width;
  }

  return {
    type: 'float64',
    empty: new Float64Array(Sums.Width),
    // With no edits a key keeps its first cell, which starts as zeros.
    accumulate(cells, _from, to, [input], out) {
      rings = grown(rings, Ring.Width * Math.ceil(cells.length / Sums.Width));
      places = grown(places, out.size);
      for (let start = 0, end; start < out.size; start = end) {
        end = findPlaces(rings, to, places, start, out.size, span);
        slide(cells, entries, to, places, input, out, start, end, span, gives === 'mean');
        if (end < out.size) enlarge(Ring.Width * to[end]);
      }
    },
  };
}

/**
 * Finds each row's entry, as its complement if the row ends a block. Returns the first row whose ring is too small, or
 * `size`. This has a pass of its own so that no address in `slide` waits for a cache miss.
 */
function findPlaces(
  rings: Int32Array,
  to: Int32Array,
  places: Int32Array,
  i: number,
  size: number,
  span: number,
): number {
  for (; i < size; i++) {
    const ring = Math.imul(Ring.Width, to[i]);
    const start = rings[ring];
    const place = rings[ring | Ring.Next];
    if (place === rings[ring | Ring.Last]) break;
    const endsBlock = (0 - +(place + Sums.Width - start === span)) | 0;
    places[i] = place ^ endsBlock;
    rings[ring | Ring.Next] = (start & endsBlock) | ((place + Sums.Width) & ~endsBlock);
  }
  return i;
}

function slide(
  cells: Float64Array,
  entries: Float64Array,
  to: Int32Array,
  places: Int32Array,
  { float64: values, nulls }: Chunk,
  out: WritableChunk,
  start: number,
  end: number,
  span: number,
  isMean: boolean,
): void {
  const results = out.float64;
  // Only a null row can have an empty window.
  const empties = nulls === null ? null : out.writableNulls();
  for (let i = start; i < end; i++) {
    const at = Math.imul(Sums.Width, to[i]);
    const marked = places[i];
    const place = marked ^ (marked >> 31);
    const older = (place + Sums.Width) | 0;
    const present = nulls === null ? 1 : 1 - nulls[i];
    const value = present === 0 ? 0 : values[i];
    const oldSum = cells[at];
    const olderSum = entries[older];
    const sum = oldSum + value;
    const error = cells[(at + Sums.Error) | 0] + roundingError(oldSum, value, sum);
    const count = cells[(at + Sums.Count) | 0] + present;
    const total = olderSum + sum;
    const totalError = entries[(older + Sums.Error) | 0] + error + roundingError(olderSum, sum, total);
    const totalCount = entries[(older + Sums.Count) | 0] + count;
    results[i] = corrected(total, totalError) / (isMean ? totalCount : 1);
    if (empties !== null) empties[i] = +(totalCount === 0);
    entries[place] = value;
    entries[(place + Sums.Count) | 0] = present;
    if (marked >= 0) {
      cells[at] = sum;
      cells[(at + Sums.Error) | 0] = error;
      cells[(at + Sums.Count) | 0] = count;
    } else {
      cells[at] = cells[at + Sums.Error] = cells[at + Sums.Count] = 0;
      sumToEnd(entries, older - span, older);
    }
  }
}

function sumToEnd(entries: Float64Array, start: number, end: number): void {
  for (let at = end - Sums.Width, sum = 0, error = 0, count = 0; at > start; at = (at - Sums.Width) | 0) {
    const value = entries[at];
    const next = value + sum;
    count += entries[(at + Sums.Count) | 0];
    entries[(at + Sums.Error) | 0] = error += roundingError(value, sum, next);
    entries[(at + Sums.Count) | 0] = count;
    entries[at] = sum = next;
  }
}
