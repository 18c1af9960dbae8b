export function popCount(word: number): number {
  word -= (word >>> 1) & 0x55555555;
  word = (word & 0x33333333) + ((word >>> 2) & 0x33333333);
  return Math.imul((word + (word >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

export function lowestBit(word: number): number {
  return 31 - Math.clz32(word & -word);
}

/** The bits of word `index` that lie within offsets `first` to `last`. */
export function wordMask(index: number, first: number, last: number): number {
  const low = index === first >> 5 ? -1 << (first & 31) : -1;
  return index === last >> 5 ? low & (-1 >>> (31 - (last & 31))) : low;
}
