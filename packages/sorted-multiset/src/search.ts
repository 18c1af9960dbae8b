/** The first index whose item is not below `value`. */
export type Search<T> = (items: readonly T[], value: T) => number;

/** Numbers have a search of their own, so that its comparison stays a machine instruction. NaN is the greatest. */
export const searchNumbers: Search<number> = (items, value) => {
  if (value !== value) return items.length - Number(Number.isNaN(items[items.length - 1]));
  let low = 0;
  for (let high = items.length; low < high;) {
    const middle = (low + high) >> 1;
    if (items[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
};

export function searchWith<T>(items: readonly T[], value: T, compare: (a: T, b: T) => number): number {
  let low = 0;
  for (let high = items.length; low < high;) {
    const middle = (low + high) >> 1;
    if (compare(items[middle], value) < 0) low = middle + 1;
    else high = middle;
  }
  return low;
}
