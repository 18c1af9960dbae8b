export type Comparator<T> = (a: T, b: T) => number;

/**
 * The first index before `end` whose item is not below `value`, or `end`. Numbers have a search of their own, so that
 * its comparison stays a machine instruction. NaN is the greatest.
 */
export function searchNumbers(items: readonly number[], end: number, value: number): number {
  if (value !== value) return end > 0 && Number.isNaN(items[end - 1]) ? end - 1 : end;
  let low = 0;
  for (let high = end; low < high;) {
    const middle = (low + high) >> 1;
    if (items[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function searchWith<T>(items: readonly T[], end: number, value: T, compare: Comparator<T>): number {
  let low = 0;
  for (let high = end; low < high;) {
    const middle = (low + high) >> 1;
    if (compare(items[middle], value) < 0) low = middle + 1;
    else high = middle;
  }
  return low;
}
