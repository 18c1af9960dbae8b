// For state by slot that outgrows the processor's cache, and that rows then reach in no order.

import { CACHED_BYTES, fetchDoubles, grown, PROBE_BATCH } from '@tickframe/chunk/internal';

/** Like `grown`. Even zeros are written, since new memory that is read before it is written costs two page faults. */
export function grownState(cells: Float64Array<ArrayBuffer>, length: number): Float64Array<ArrayBuffer> {
  return cells.length >= length ? cells : grown(cells, length).fill(0, cells.length, length);
}

/** Calls `work` on the rows from `start` up to `end`, a batch at a time, each with its cells freshly fetched. */
export function inBatches(
  cells: Float64Array,
  stride: number,
  slots: Int32Array,
  start: number,
  end: number,
  work: (start: number, end: number) => void,
): void {
  if (cells.byteLength <= 2 * CACHED_BYTES) return work(start, end);
  for (; start < end; start += PROBE_BATCH) {
    const stop = Math.min(end, start + PROBE_BATCH);
    fetchDoubles(cells, slots, stride, start, stop);
    work(start, stop);
  }
}
