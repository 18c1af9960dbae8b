// Gathers the cells whose bits are set, where bit 0 stands for `address`. There is one loop for each pair of arrays.

export function siftDoubles(from: Float64Array, bits: Int32Array, address: number, to: Float64Array): void {
  for (let i = 0, at = 0, top = (address + 31) | 0; i < bits.length; i++, top = (top + 32) | 0) {
    for (let word = bits[i]; word !== 0; at = (at + 1) | 0) {
      const rest = word & ((word - 1) | 0);
      to[at] = from[(top - Math.clz32(word ^ rest)) | 0];
      word = rest;
    }
  }
}

export function siftInts(from: Int32Array, bits: Int32Array, address: number, to: Float64Array): void {
  for (let i = 0, at = 0, top = (address + 31) | 0; i < bits.length; i++, top = (top + 32) | 0) {
    for (let word = bits[i]; word !== 0; at = (at + 1) | 0) {
      const rest = word & ((word - 1) | 0);
      to[at] = from[(top - Math.clz32(word ^ rest)) | 0];
      word = rest;
    }
  }
}

export function siftCodes(from: Int32Array, bits: Int32Array, address: number, to: Int32Array): void {
  for (let i = 0, at = 0, top = (address + 31) | 0; i < bits.length; i++, top = (top + 32) | 0) {
    for (let word = bits[i]; word !== 0; at = (at + 1) | 0) {
      const rest = word & ((word - 1) | 0);
      to[at] = from[(top - Math.clz32(word ^ rest)) | 0];
      word = rest;
    }
  }
}
