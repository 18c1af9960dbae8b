import {
  decimalValues,
  decodeText,
  durationValues,
  mapValues,
  timeOfDayValues,
  timeValues,
  unsignedValues,
  unsupportedType,
  type Values,
} from '@tickframe/file-io/internal';
import type { ColumnType } from '@tickframe/values';
import { DateUnit, Precision, Type } from '@uwdata/flechette';
import { need, nullsOf, type RawBatch, spansOf } from './raw-batch.js';

/** Nanoseconds in each of Arrow's units of time. */
const UNITS = [1e9, 1e6, 1e3, 1];
const DAY = 8.64e13;
const VIEW_BYTES = 16;
const INLINE_BYTES = 12;

type ReadBytes = (bytes: Uint8Array, start: number, end: number) => unknown;

/** The values of a batch whose type has no children. */
export function flatValues(batch: RawBatch): Values {
  const { type, length } = batch;
  const nulls = nullsOf(batch);
  const numbers = (): RawBatch['values'] => {
    need(batch.values.length >= length);
    return batch.values.subarray(0, length);
  };
  const copy: ReadBytes = (bytes, start, end) => bytes.slice(start, end);
  switch (type.typeId) {
    case Type.Null:
      return { type: 'string', values: new Int32Array(length), nulls: new Uint8Array(length).fill(1), entries: [null] };
    case Type.Bool:
      need(8 * batch.values.length >= length);
      return mapValues('bool', length, nulls, (i) => Number(batch.value(i)));
    case Type.Int:
      if (!type.signed) return unsignedValues(numbers(), type.bitWidth, nulls);
      need([8, 16, 32, 64].includes(type.bitWidth));
      return { type: `int${type.bitWidth}` as ColumnType, values: numbers(), nulls };
    case Type.Float:
      if (type.precision === Precision.HALF)
        return mapValues('float32', numbers().length, nulls, (i) => batch.value(i));
      return { type: type.precision === Precision.SINGLE ? 'float32' : 'float64', values: numbers(), nulls };
    case Type.Decimal:
      need(8 * batch.values.byteLength >= length * type.bitWidth);
      return decimalValues(length, type.scale, (i) => BigInt(batch.value(i) as bigint), nulls);
    case Type.Date:
      return timeValues(numbers(), type.unit === DateUnit.DAY ? DAY : 1e6, nulls);
    case Type.Timestamp:
      return timeValues(numbers(), UNITS[type.unit], nulls);
    case Type.Time:
      return timeOfDayValues(numbers(), UNITS[type.unit], nulls);
    case Type.Duration:
      return durationValues(numbers(), UNITS[type.unit], nulls);
    case Type.Utf8:
    case Type.LargeUtf8:
      return mapValues('string', length, nulls, bytesOf(batch, decodeText));
    case Type.Utf8View:
      return mapValues('string', length, nulls, viewsOf(batch, decodeText));
    case Type.Binary:
    case Type.LargeBinary:
    case Type.FixedSizeBinary:
      return mapValues('object', length, nulls, bytesOf(batch, copy));
    case Type.BinaryView:
      return mapValues('object', length, nulls, viewsOf(batch, copy));
    default:
      throw unsupportedType(`Arrow's ${Object.entries(Type).find(([, id]) => id === type.typeId)?.[0]} type`);
  }
}

function bytesOf(batch: RawBatch, read: ReadBytes): (row: number) => unknown {
  const bytes = batch.values as unknown as Uint8Array;
  return spansOf(batch, bytes.length, (start, end) => read(bytes, start, end));
}

function viewsOf({ values, data, length }: RawBatch, read: ReadBytes): (row: number) => unknown {
  const bytes = values as unknown as Uint8Array;
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  need(bytes.length >= VIEW_BYTES * length);
  return (row) => {
    const at = VIEW_BYTES * row;
    const size = view.getUint32(at, true);
    if (size <= INLINE_BYTES) return read(bytes, at + 4, at + 4 + size);
    const buffer = data[view.getUint32(at + 8, true)];
    const start = view.getUint32(at + 12, true);
    need(start + size <= buffer?.length);
    return read(buffer, start, start + size);
  };
}
