import { damaged } from '@tickframe/file-io/internal';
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

export function nullsOf({ length, nullCount, validity }: RawBatch): Uint8Array | null {
  if (nullCount === 0 || validity === undefined) return null;
  need(8 * validity.length >= length);
  const nulls = new Uint8Array(length);
  for (let i = 0; i < length; i++) nulls[i] = ~(validity[i >> 3] >> (i & 7)) & 1;
  return nulls;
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
