/** Within this many values, the number of a bit is a small integer. */
const SLICE = 2 ** 16;

/**
 * Fills `out` from `start` up to `end` with values of up to 32 bits. The first is `skip` bits into the byte `at`, and each
 * next one `stride` bits further.
 */
export function unpackBits(
  view: DataView,
  at: number,
  width: number,
  out: Int32Array,
  start: number,
  end: number,
  stride = width,
  skip = 0,
): void {
  for (; start < end; start += SLICE, at += (SLICE / 8) * stride) {
    const stop = Math.min(end, start + SLICE);
    if (width <= 25) unpackNarrow(view, at, skip, stride, ~(-1 << width), out, start, stop);
    else unpackWide(view, at, skip, stride, -1 >>> (32 - width), out, start, stop);
  }
}

function unpackNarrow(
  view: DataView,
  at: number,
  bit: number,
  stride: number,
  mask: number,
  out: Int32Array,
  i: number,
  end: number,
): void {
  for (const last = end - 4; i <= last; i += 4) {
    const second = bit + stride;
    const third = second + stride;
    const fourth = third + stride;
    out[i] = (view.getInt32(at + (bit >> 3), true) >> (bit & 7)) & mask;
    out[i + 1] = (view.getInt32(at + (second >> 3), true) >> (second & 7)) & mask;
    out[i + 2] = (view.getInt32(at + (third >> 3), true) >> (third & 7)) & mask;
    out[i + 3] = (view.getInt32(at + (fourth >> 3), true) >> (fourth & 7)) & mask;
    bit = fourth + stride;
  }
  for (; i < end; i++, bit += stride) out[i] = (view.getInt32(at + (bit >> 3), true) >> (bit & 7)) & mask;
}

/** A value may reach into a fifth byte. */
function unpackWide(
  view: DataView,
  at: number,
  bit: number,
  stride: number,
  mask: number,
  out: Int32Array,
  i: number,
  end: number,
): void {
  for (; i < end; i++, bit += stride) {
    const byte = at + (bit >> 3);
    out[i] = ((view.getInt32(byte, true) >>> (bit & 7)) | ((view.getUint8(byte + 4) << 24) << (8 - (bit & 7)))) & mask;
  }
}
