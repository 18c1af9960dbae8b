export function popCount(word: number): number {
  word = (word - ((word >>> 1) & 0x55555555)) | 0;
  word = (word & 0x33333333) + ((word >>> 2) & 0x33333333);
  return Math.imul((word + (word >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

export function lowestBit(word: number): number {
  return 31 - Math.clz32(word & ((0 - word) | 0));
}

/** The bits of word `index` that lie within offsets `first` to `last`. */
export function wordMask(index: number, first: number, last: number): number {
  const low = index === first >> 5 ? -1 << (first & 31) : -1;
  return index === last >> 5 ? low & (-1 >>> (31 - (last & 31))) : low;
}

export function setBits(words: Int32Array, first: number, last: number): void {
  for (let i = first >> 5; i <= last >> 5; i++) words[i] |= wordMask(i, first, last);
}

/** Up to 32 flags, each 0 or 1, as the low bits of a word. No branch depends on a flag. */
export function packFlags(flags: Int32Array, start: number, end: number): number {
  let word = 0;
  let i = start;
  for (; i + 8 <= end; i += 8) {
    const low = flags[i] | (flags[i + 1] << 1) | (flags[i + 2] << 2) | (flags[i + 3] << 3);
    const high = flags[i + 4] | (flags[i + 5] << 1) | (flags[i + 6] << 2) | (flags[i + 7] << 3);
    word |= (low | (high << 4)) << (i - start);
  }
  for (; i < end; i++) word |= flags[i] << (i - start);
  return word;
}

/** `count` bits of a mask, from 1 to 32, starting at bit `start`. */
export function bitsAt(mask: Int32Array, start: number, count: number): number {
  const shift = start & 31;
  const low = mask[start >> 5] >>> shift;
  const bits = shift + count > 32 ? low | (mask[(start >> 5) + 1] << (32 - shift)) : low;
  return bits & (-1 >>> (32 - count));
}

/**
 * Finds the word from `start` on that has the `count`th set bit, clears its bits after that one, and gives the index of the
 * next word. If the words up to `end` have too few, it gives how many are lacking, negated.
 */
export function keepBits(words: Int32Array, start: number, end: number, count: number): number {
  for (let i = start; i < end; i++) {
    if ((count -= popCount(words[i])) > 0) continue;
    for (; count < 0; count++) words[i] ^= 1 << (31 - Math.clz32(words[i]));
    return i + 1;
  }
  return -count;
}
