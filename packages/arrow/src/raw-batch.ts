import { type Arena, damaged, halvesOf, type Spans, spreadBits } from '@tickframe/file-io/internal';
import type { Column, DataType } from '@uwdata/flechette';

type Integers = Int32Array | BigInt64Array;

/** The buffers of one of Flechette's batches. Which of them are there depends on the type. */
export interface RawBatch {
  readonly type: DataType;
  readonly length: number;
  readonly nullCount: number;
  readonly validity?: Uint8Array;
  readonly values: Integers;
  readonly offsets: Integers;
  readonly sizes?: Integers;
  readonly data: Uint8Array[];
  readonly children: RawBatch[];
  readonly typeIds: Int8Array;
  readonly dictionary: Column<unknown>;
  value(index: number): unknown;
}

export function need(isSound: boolean): void {
  if (!isSound) throw damaged('a batch points outside its data');
}

export function nullsOf({ length, nullCount, validity }: RawBatch, arena: Arena): Uint8Array | null {
  if (nullCount === 0 || validity === undefined) return null;
  need(8 * validity.length >= length);
  const nulls = arena.take(Uint8Array, length);
  spreadBits(validity, 0, length, 1, nulls, 0);
  return nulls;
}

/** Where the bytes of each row are, in a batch of text or bytes. */
export function byteSpansOf({ type, length, offsets, values }: RawBatch, arena: Arena): Spans {
  const bytes = values as unknown as Uint8Array;
  need(
    'stride' in type
      ? type.stride >= 0 && type.stride * length <= bytes.length
      : length === 0 || offsets.length > length,
  );
  const bounds = arena.take(Int32Array, length + 1);
  if ('stride' in type) for (let i = 0; i <= length; i++) bounds[i] = i * type.stride;
  else if (length > 0) need(copyBounds(halvesOf(offsets), offsets.BYTES_PER_ELEMENT / 4, bytes.length, bounds));
  return { bytes, starts: bounds.subarray(0, length), ends: bounds.subarray(1) };
}

/** An offset is `width` halves. False unless they rise from 0 to `limit` at the most. */
function copyBounds(offsets: Int32Array, width: number, limit: number, bounds: Int32Array): boolean {
  for (let i = 0, previous = 0; i < bounds.length; previous = bounds[i++]) {
    bounds[i] = offsets[i * width];
    if (bounds[i] < previous || bounds[i] > limit || (width === 2 && offsets[2 * i + 1] !== 0)) return false;
  }
  return true;
}

/** For each row, what `read` makes of the items from its start to its end, among `limit` items. */
export function spansOf<T>(
  batch: RawBatch,
  limit: number,
  read: (start: number, end: number) => T,
): (row: number) => T {
  const { offsets, sizes, length, type } = batch;
  const stride = 'stride' in type ? type.stride : undefined;
  need(stride === undefined ? offsets.length >= length : stride * length <= limit);
  return (row) => {
    if (stride !== undefined) return read(row * stride, (row + 1) * stride);
    const start = Number(offsets[row]);
    const end = sizes === undefined ? Number(offsets[row + 1]) : start + Number(sizes[row]);
    need(start >= 0 && start <= end && end <= limit);
    return read(start, end);
  };
}
