// Copies values into a column. There is one loop for each width, so that each sees one kind of array and none makes a bigint.

import type { CellArray } from '@tickframe/column-source';
import { halvesOf } from './halves.js';

type Typed = Exclude<CellArray, unknown[]> | Uint8Array;

/** Writes the cells, or those at `picks`, from `to[at]` on. Rows that are 1 in `gaps` are passed over, and get 0. */
export function placeCells(
  cells: Typed,
  picks: Int32Array | undefined,
  gaps: Uint8Array | undefined,
  to: Typed,
  at: number,
): void {
  const width = to.BYTES_PER_ELEMENT;
  const count = (picks ?? cells).length;
  const rows = to.subarray(at, at + (gaps?.length ?? count));
  if (picks === undefined) (rows as Int8Array).set(cells as Int8Array);
  else if (width === 8) gatherPairs(halvesOf(cells), picks, halvesOf(rows));
  else if (width === 4) gatherWords(halvesOf(cells), picks, halvesOf(rows));
  else gatherNarrow(cells as Int8Array, picks, rows as Int8Array);
  if (gaps === undefined) return;
  if (width === 8) spreadPairs(halvesOf(rows), count, gaps);
  else if (width === 4) spreadWords(halvesOf(rows), count, gaps);
  else spreadNarrow(rows as Int8Array, count, gaps);
}

/** Like `placeCells`, for a plain array. Gaps get null. */
export function placeObjects(
  cells: readonly unknown[],
  picks: Int32Array | undefined,
  gaps: Uint8Array | undefined,
  to: unknown[],
  at: number,
): void {
  const rows = (gaps ?? picks ?? cells).length;
  for (let i = 0, next = 0; i < rows; i++) {
    to[at + i] = gaps !== undefined && gaps[i] !== 0 ? null : cells[picks === undefined ? next++ : picks[next++]];
  }
}

function gatherNarrow(from: Int8Array, picks: Int32Array, to: Int8Array): void {
  for (let i = 0; i < picks.length; i++) to[i] = from[picks[i]];
}

function gatherWords(from: Int32Array, picks: Int32Array, to: Int32Array): void {
  let i = 0;
  for (const last = picks.length - 4; i <= last; i += 4) {
    to[i] = from[picks[i]];
    to[i + 1] = from[picks[i + 1]];
    to[i + 2] = from[picks[i + 2]];
    to[i + 3] = from[picks[i + 3]];
  }
  for (; i < picks.length; i++) to[i] = from[picks[i]];
}

function gatherPairs(from: Int32Array, picks: Int32Array, to: Int32Array): void {
  let i = 0;
  for (const last = picks.length - 2; i <= last; i += 2) {
    const a = picks[i] << 1;
    const b = picks[i + 1] << 1;
    to[2 * i] = from[a];
    to[2 * i + 1] = from[a + 1];
    to[2 * i + 2] = from[b];
    to[2 * i + 3] = from[b + 1];
  }
  if (i < picks.length) to.set(from.subarray(2 * picks[i], 2 * picks[i] + 2), 2 * i);
}

// These move the first `count` cells out to their rows, from the last one back and without a branch.

function spreadNarrow(cells: Int8Array, count: number, gaps: Uint8Array): void {
  for (let i = gaps.length - 1; i >= count; i--) {
    const keep = gaps[i] - 1;
    cells[i] = cells[(count += keep)] & keep;
  }
}

function spreadWords(cells: Int32Array, count: number, gaps: Uint8Array): void {
  for (let i = gaps.length - 1; i >= count; i--) {
    const keep = gaps[i] - 1;
    cells[i] = cells[(count += keep)] & keep;
  }
}

function spreadPairs(cells: Int32Array, count: number, gaps: Uint8Array): void {
  for (let i = gaps.length - 1; i >= count; i--) {
    const keep = gaps[i] - 1;
    count += keep;
    cells[2 * i] = cells[2 * count] & keep;
    cells[2 * i + 1] = cells[2 * count + 1] & keep;
  }
}
