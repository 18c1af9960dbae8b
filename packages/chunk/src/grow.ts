type NumberArray = Float64Array | Int32Array | Uint8Array;

/** `array` if it has `length` items, else a copy that does, grown geometrically and padded with `fill`. */
export function grown<T extends NumberArray>(array: T, length: number, fill = 0): T {
  if (array.length >= length) return array;
  const copy = new (array.constructor as new (length: number) => T)(Math.max(length, Math.ceil(1.5 * array.length)));
  copy.set(array);
  if (fill !== 0) copy.fill(fill, array.length);
  return copy;
}
