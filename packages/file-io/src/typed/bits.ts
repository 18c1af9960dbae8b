/** Writes `count` bits, from the lowest of `bytes[start]` on, as a byte each from `out[at]` on. A `flip` of 1 inverts them. */
export function spreadBits(
  bytes: Uint8Array,
  start: number,
  count: number,
  flip: number,
  out: Uint8Array,
  at: number,
): void {
  for (let i = count >> 3; i > 0; i--, at += 8) {
    const byte = bytes[start++] ^ -flip;
    out[at] = byte & 1;
    out[at + 1] = (byte >> 1) & 1;
    out[at + 2] = (byte >> 2) & 1;
    out[at + 3] = (byte >> 3) & 1;
    out[at + 4] = (byte >> 4) & 1;
    out[at + 5] = (byte >> 5) & 1;
    out[at + 6] = (byte >> 6) & 1;
    out[at + 7] = (byte >> 7) & 1;
  }
  for (let i = 0; i < (count & 7); i++) out[at + i] = ((bytes[start] >> i) & 1) ^ flip;
}

/** How many bytes of a mask are 1. */
export function countOnes(mask: Uint8Array): number {
  const view = new DataView(mask.buffer, mask.byteOffset, mask.length);
  let count = 0;
  let i = 0;
  for (const last = mask.length - 4; i <= last; i += 4) count += Math.imul(view.getInt32(i, true), 0x01010101) >>> 24;
  for (; i < mask.length; i++) count += mask[i];
  return count;
}
