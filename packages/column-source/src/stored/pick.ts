// Gathers by row key, where a cell's address is its key less `base`. Each gives false at a key that has no cell.
// There is one loop for each pair of arrays, so that V8 specialises it. Four at a time, it checks them a quarter as often.

export function pickDoubles(
  from: Float64Array,
  keys: Float64Array,
  base: number,
  to: Float64Array,
  size: number,
): boolean {
  const { length } = from;
  let i = 0;

  for (; i < size - 3; i += 4) {
    const a = keys[i] - base;
    const b = keys[i | 1] - base;
    const c = keys[i | 2] - base;
    const d = keys[i | 3] - base;
    if (!(a >= 0 && b >= 0 && c >= 0 && d >= 0 && a < length && b < length && c < length && d < length)) return false;
    const first = from[a | 0];
    const second = from[b | 0];
    const third = from[c | 0];
    const fourth = from[d | 0];
    to[i] = first;
    to[i | 1] = second;
    to[i | 2] = third;
    to[i | 3] = fourth;
  }
  for (; i < size; i++) {
    const address = keys[i] - base;
    if (!(address >= 0 && address < length)) return false;
    to[i] = from[address | 0];
  }
  return true;
}

export function pickInts(from: Int32Array, keys: Float64Array, base: number, to: Float64Array, size: number): boolean {
  const { length } = from;
  let i = 0;
  for (; i < size - 3; i += 4) {
    const a = keys[i] - base;
    const b = keys[i | 1] - base;
    const c = keys[i | 2] - base;
    const d = keys[i | 3] - base;
    if (!(a >= 0 && b >= 0 && c >= 0 && d >= 0 && a < length && b < length && c < length && d < length)) return false;
    to[i] = from[a | 0];
    to[i | 1] = from[b | 0];
    to[i | 2] = from[c | 0];
    to[i | 3] = from[d | 0];
  }
  for (; i < size; i++) {
    const address = keys[i] - base;
    if (!(address >= 0 && address < length)) return false;
    to[i] = from[address | 0];
  }
  return true;
}

export function pickCodes(from: Int32Array, keys: Float64Array, base: number, to: Int32Array, size: number): boolean {
  const { length } = from;
  let i = 0;
  for (; i < size - 3; i += 4) {
    const a = keys[i] - base;
    const b = keys[i | 1] - base;
    const c = keys[i | 2] - base;
    const d = keys[i | 3] - base;
    if (!(a >= 0 && b >= 0 && c >= 0 && d >= 0 && a < length && b < length && c < length && d < length)) return false;
    to[i] = from[a | 0];
    to[i | 1] = from[b | 0];
    to[i | 2] = from[c | 0];
    to[i | 3] = from[d | 0];
  }
  for (; i < size; i++) {
    const address = keys[i] - base;
    if (!(address >= 0 && address < length)) return false;
    to[i] = from[address | 0];
  }
  return true;
}

export function pickHalves(from: Int32Array, keys: Float64Array, base: number, to: Int32Array, size: number): boolean {
  for (let i = 0, length = from.length / 2; i < size; i++) {
    const address = keys[i] - base;
    if (!(address >= 0 && address < length)) return false;
    to[i << 1] = from[address << 1];
    to[(i << 1) | 1] = from[(address << 1) | 1];
  }
  return true;
}

/** For keys that all have a cell. Says whether any is null. */
export function pickNulls(from: Uint8Array, keys: Float64Array, base: number, to: Uint8Array, size: number): boolean {
  let any = 0;
  for (let i = 0; i < size; i++) any |= to[i] = from[(keys[i] - base) | 0];
  return any !== 0;
}
