import type { Chunk, WritableChunk } from '@tickframe/chunk';
import { anyFlag, grown } from '@tickframe/chunk/internal';

/** What one key column needs. It has the least that its values so far allow. */
export interface Shape {
  /** Two words and not one: an int64, or a double that is no 32-bit integer. */
  readonly isWide: boolean;
  /** One more word, which is 1 for null. */
  readonly hasNulls: boolean;
}

/** The words of the batch. No other code runs while they are in use, so all tables share them. */
let room = /* @__PURE__ */ new Int32Array(0);

/** The shape that also holds a chunk's values. */
export function shapeFor(chunk: Chunk, size: number, old?: Shape): Shape {
  const { lane, nulls } = chunk;
  const isWide =
    old?.isWide ||
    lane === 'int64' ||
    (lane === 'float64' && !narrow(chunk.float64, nulls, (room = grown(room, size)), 0, 1, size));
  return { isWide, hasNulls: old?.hasNulls || (nulls !== null && anyFlag(nulls, size)) };
}

/** Writes keys as rows of 32-bit words, which are equal just when the keys are, and reads them back. */
export class KeyWords {
  /** How many words a key has. */
  readonly width: number;
  private readonly offsets: number[] = [];

  constructor(readonly shapes: readonly Shape[]) {
    let width = 0;
    for (const { isWide, hasNulls } of shapes) {
      this.offsets.push(width);
      width += 1 + +isWide + +hasNulls;
    }
    this.width = width;
  }

  /** The words of `size` keys, valid until the next call. Null if a value does not suit its column's shape. */
  encode(columns: readonly Chunk[], size: number): Int32Array | null {
    const { width, shapes, offsets } = this;
    const [first] = columns;
    if (columns.length === 1 && first.nulls === null) {
      if (first.lane === 'int32' && width === 1) return first.int32;
      if (first.lane === 'int64' && width === 2) return first.halves;
    }
    const words = (room = grown(room, width * size));
    for (let column = 0; column < columns.length; column++) {
      const chunk = columns[column];
      const { lane, nulls } = chunk;
      const { isWide, hasNulls } = shapes[column];
      const at = offsets[column];
      if (!hasNulls && nulls !== null && anyFlag(nulls, size)) return null;
      if (!isWide && lane === 'int32') spreadInts(chunk.int32, words, at, width, size);
      else if (isWide && lane === 'int64') spreadHalves(chunk.halves, words, at, width, size);
      else if (isWide) spreadDoubles(chunk, words, at, width, size);
      else if (lane === 'int64' || !narrow(chunk.float64, nulls, words, at, width, size)) return null;
      if (hasNulls) markNulls(nulls, words, at, +isWide, width, size);
    }
    return words;
  }

  /** Fills `out` with one column of the keys in these rows of `words`. */
  decode(words: Int32Array, column: number, rows: Int32Array, out: WritableChunk): void {
    const { width } = this;
    const { isWide, hasNulls } = this.shapes[column];
    const offset = this.offsets[column];
    const { size } = out;
    if (isWide) {
      for (let i = 0, { halves } = out; i < size; i++) {
        halves[2 * i] = words[rows[i] * width + offset];
        halves[2 * i + 1] = words[rows[i] * width + offset + 1];
      }
    } else {
      for (let i = 0, values = out.float64; i < size; i++) values[i] = words[rows[i] * width + offset];
    }
    if (!hasNulls) return;
    for (let i = 0, flag = offset + 1 + +isWide; i < size; i++) if (words[rows[i] * width + flag] === 1) out.setNull(i);
  }
}

function spreadInts(values: Int32Array, words: Int32Array, at: number, width: number, size: number): void {
  for (let i = 0; i < size; i++, at = (at + width) | 0) words[at] = values[i];
}

function spreadHalves(halves: Int32Array, words: Int32Array, at: number, width: number, size: number): void {
  for (let i = 0; i < size; i++, at = (at + width) | 0) {
    words[at] = halves[i << 1];
    words[(at + 1) | 0] = halves[(i << 1) | 1];
  }
}

function spreadDoubles(chunk: Chunk, words: Int32Array, at: number, width: number, size: number): void {
  const values = chunk.lane === 'float64' ? chunk.float64 : Float64Array.from(chunk.int32.subarray(0, size));
  const halves = chunk.lane === 'float64' ? chunk.halves : new Int32Array(values.buffer);
  for (let i = 0; i < size; i++, at = (at + width) | 0) {
    const value = values[i];
    // Zero and NaN each have more than one bit pattern.
    const isPlain = Math.abs(value) > 0;
    words[at] = isPlain ? halves[i << 1] : 0;
    words[(at + 1) | 0] = isPlain ? halves[(i << 1) | 1] : value === 0 ? 0 : 0x7ff80000;
  }
}

/** False if a value that is not null is no 32-bit integer. */
function narrow(
  values: Float64Array,
  nulls: Uint8Array | null,
  words: Int32Array,
  at: number,
  width: number,
  size: number,
): boolean {
  for (let i = 0; i < size; i++, at = (at + width) | 0) {
    const value = values[i];
    if ((words[at] = value | 0) !== value && (nulls === null || nulls[i] === 0)) return false;
  }
  return true;
}

/** `extra` is 1 if the value has a second word. */
function markNulls(
  nulls: Uint8Array | null,
  words: Int32Array,
  at: number,
  extra: number,
  width: number,
  size: number,
): void {
  for (let i = 0; i < size; i++, at += width) {
    const isNull = nulls === null ? 0 : nulls[i];
    words[at + extra + 1] = isNull;
    if (isNull !== 0) words[at] = words[at + extra] = 0;
  }
}
