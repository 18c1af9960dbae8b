// A typed array's own `includes` takes several times as long as these.

export function anyNegative(numbers: Int32Array, size: number): boolean {
  let all = 0;
  let i = 0;
  for (; i < size - 3; i += 4) all |= numbers[i] | numbers[i | 1] | numbers[i | 2] | numbers[i | 3];
  for (; i < size; i++) all |= numbers[i];
  return all < 0;
}

export function anyFlag(flags: Uint8Array, size: number): boolean {
  let i = 0;
  for (; i < size - 3; i += 4) if ((flags[i] | flags[i | 1] | flags[i | 2] | flags[i | 3]) !== 0) return true;
  for (; i < size; i++) if (flags[i] !== 0) return true;
  return false;
}
