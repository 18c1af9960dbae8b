/** Replaces each row's slot with 1 if the row is among the first `n` of that slot, or the last `n`, and with 0 if not. */
export function flagEnds(slots: Int32Array, slotLimit: number, n: number, isHead: boolean): Int32Array {
  const seen = new Int32Array(slotLimit);
  const limit = Math.min(n, slots.length) | 0;
  for (
    let count = 0, i = isHead ? 0 : slots.length - 1, step = isHead ? 1 : -1;
    count < slots.length;
    count++, i += step
  )
    slots[i] = +(seen[slots[i]]++ < limit);
  return slots;
}
