import { invalidArgument } from './errors.js';

let size = 4096;

/** How many rows are handled at a time: few enough that a handful of chunks stay in the processor's cache. */
export function chunkSize(): number {
  return size;
}

/** Runs `action` with another chunk size. Tests use a tiny one to reach the boundaries between chunks. */
export function withChunkSize<T>(rows: number, action: () => T): T {
  if (!Number.isInteger(rows) || rows < 1) throw invalidArgument(`A chunk size must be 1 or more, got ${rows}`);
  const before = size;
  size = rows;
  try {
    return action();
  } finally {
    size = before;
  }
}
