import { grown } from '@tickframe/chunk/internal';
import type { RunningOperator } from '../operator.js';
import { corrected, roundingError } from './float-sums.js';

// A key's rows are taken in blocks as long as the window. A cell starts with the sum of the current block so far: its
// value, its rounding error and its count. Each entry of the key's ring has those three fields too.
const ENTRY = 3;
/** How many rows the current block has. */
const FILLED = 3;
/** Where the ring starts, and how many entries it has room for. */
const RING = 4;
const ROOM = 5;
const WIDTH = 6;

/**
 * The sum or mean of the last `length` rows, for a table that only appends. It takes rows in table order and never reads
 * one again, which makes the commonest rolling column several times as fast as a general window.
 *
 * A window is the end of the previous block and the start of the current one. So the ring holds the current block's
 * values up to `FILLED`, and beyond that, the sums from each row of the previous block to its end. Nothing is subtracted.
 */
export function trailingSums(gives: 'sum' | 'mean', length: number): RunningOperator<Float64Array> {
  const isMean = gives === 'mean';
  let allRings = new Float64Array(0);
  let used = 0;

  /** A ring grows with its key, up to one entry more than a block. That last one stays empty. */
  function enlarge(cells: Float64Array, at: number): Float64Array {
    const room = Math.min(length + 1, 4 * cells[at + ROOM] + 4);
    allRings = grown(allRings, used + ENTRY * room);
    allRings.copyWithin(used, cells[at + RING], cells[at + RING] + ENTRY * cells[at + ROOM]);
    cells[at + RING] = used;
    cells[at + ROOM] = room;
    used += ENTRY * room;
    return allRings;
  }

  return {
    type: 'float64',
    empty: new Float64Array(WIDTH),
    // With no edits a key keeps its first cell, which starts as zeros.
    accumulate(cells, _from, to, [{ float64: values, nulls }], out) {
      let rings: Float64Array = allRings;
      for (let i = 0, { size, float64: results } = out; i < size; i++) {
        const at = WIDTH * to[i];
        const filled = (cells[at + FILLED] | 0) + 1;
        if (filled >= cells[at + ROOM]) rings = enlarge(cells, at);
        const ring = cells[at + RING] | 0;
        const older = ring + ENTRY * filled;
        const present = nulls === null ? 1 : 1 - nulls[i];
        const value = present === 0 ? 0 : values[i];
        const sum = cells[at] + value;
        const error = cells[at + 1] + roundingError(cells[at], value, sum);
        const count = cells[at + 2] + present;
        const total = rings[older] + sum;
        const totalError = rings[older + 1] + error + roundingError(rings[older], sum, total);
        const totalCount = rings[older + 2] + count;
        if (totalCount === 0) out.setNull(i);
        else results[i] = corrected(total, totalError) / (isMean ? totalCount : 1);
        rings[older - ENTRY] = value;
        rings[older - ENTRY + 2] = present;
        if (filled < length) {
          cells[at] = sum;
          cells[at + 1] = error;
          cells[at + 2] = count;
          cells[at + FILLED] = filled;
        } else {
          sumToEnd(rings, ring, older);
          cells[at] = cells[at + 1] = cells[at + 2] = cells[at + FILLED] = 0;
        }
      }
    },
  };
}

function sumToEnd(rings: Float64Array, start: number, end: number): void {
  for (let at = end - ENTRY, sum = 0, error = 0, count = 0; at > start; at -= ENTRY) {
    const next = rings[at] + sum;
    rings[at + 1] = error += roundingError(rings[at], sum, next);
    rings[at + 2] = count += rings[at + 2];
    rings[at] = sum = next;
  }
}
