// A counting sort by slot: count, take prefix sums, scatter. It keeps the order of each slot's rows.

/** Where each slot's rows start when they are laid out by slot. One more item says where the last end. */
export function startsOf(slots: Int32Array, slotLimit: number): Int32Array {
  const starts = new Int32Array(slotLimit + 1);
  for (let i = 0; i < slots.length; i++) starts[slots[i]]++;
  for (let slot = 0, start = 0; slot <= slotLimit; slot++) {
    const count = starts[slot];
    starts[slot] = start;
    start += count;
  }
  return starts;
}

/** Writes each value at its slot's cursor, and moves that on. */
export function deal(
  values: Float64Array,
  slots: Int32Array,
  size: number,
  cursors: Int32Array,
  out: Float64Array,
): void {
  for (let i = 0; i < size; i++) out[cursors[slots[i]]++] = values[i];
}

/** The positions of the rows, laid out by slot. */
export function dealPositions(slots: Int32Array, starts: Int32Array): Int32Array {
  const cursors = starts.slice();
  const positions = new Int32Array(slots.length);
  for (let i = 0; i < slots.length; i++) positions[cursors[slots[i]]++] = i;
  return positions;
}
