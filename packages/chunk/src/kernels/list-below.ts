/**
 * Lists the positions from `start` up to `end` whose number is below `limit`, in `rows` from `listed` on, and returns where
 * the list ends. It has no branch, and may write one item more.
 */
export function listBelow(
  numbers: Int32Array,
  limit: number,
  start: number,
  end: number,
  rows: Int32Array,
  listed: number,
): number {
  let i = start;
  // Mostly there is none, which takes a third of the time to find out.
  for (; limit === 0 && i < end - 3; i = (i + 4) | 0)
    if ((numbers[i] | numbers[(i + 1) | 0] | numbers[(i + 2) | 0] | numbers[(i + 3) | 0]) < 0) break;
  for (; i < end; i++) {
    rows[listed] = i;
    listed = (listed + +(numbers[i] < limit)) | 0;
  }
  return listed;
}
