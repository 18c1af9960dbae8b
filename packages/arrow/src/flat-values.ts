import {
  type Arena,
  ARROW_UNITS,
  bytesValues,
  DAY,
  decimalValues,
  decodeText,
  durationValues,
  halvesOf,
  mapValues,
  spreadBits,
  textValues,
  timeOfDayValues,
  timeValues,
  unsignedValues,
  unsupportedType,
  type Values,
} from '@tickframe/file-io/internal';
import type { ColumnType } from '@tickframe/values';
import { DateUnit, Precision, Type } from '@uwdata/flechette';
import { byteSpansOf, need, nullsOf, type RawBatch } from './raw-batch.js';

const VIEW_BYTES = 16;
const INLINE_BYTES = 12;

type ReadBytes = (bytes: Uint8Array, start: number, end: number) => unknown;

/** The values of a batch whose type has no children. They may be in the arena. */
export function flatValues(batch: RawBatch, arena: Arena): Values {
  const { type, length } = batch;
  const nulls = nullsOf(batch, arena);
  const numbers = (): RawBatch['values'] => {
    need(batch.values.length >= length);
    return batch.values.subarray(0, length);
  };
  const copy: ReadBytes = (bytes, start, end) => new Uint8Array(bytes.subarray(start, end));
  switch (type.typeId) {
    case Type.Null:
      return { type: 'string', values: new Int32Array(length), nulls: new Uint8Array(length).fill(1), entries: [null] };
    case Type.Bool: {
      need(8 * batch.values.length >= length);
      const flags = arena.take(Uint8Array, length);
      spreadBits(batch.values as unknown as Uint8Array, 0, length, 0, flags, 0);
      return { type: 'bool', values: new Int8Array(flags.buffer, flags.byteOffset, length), nulls };
    }
    case Type.Int:
      if (!type.signed) return unsignedValues(numbers(), type.bitWidth, arena, nulls);
      need([8, 16, 32, 64].includes(type.bitWidth));
      return { type: `int${type.bitWidth}` as ColumnType, values: numbers(), nulls };
    case Type.Float:
      if (type.precision === Precision.HALF)
        return mapValues('float32', numbers().length, nulls, (i) => batch.value(i));
      return { type: type.precision === Precision.SINGLE ? 'float32' : 'float64', values: numbers(), nulls };
    case Type.Decimal: {
      const width = type.bitWidth / 32;
      need([1, 2, 4, 8].includes(width) && batch.values.byteLength >= 4 * width * length);
      return decimalValues(halvesOf(batch.values).subarray(0, width * length), width, type.scale, arena, nulls);
    }
    case Type.Date:
      return timeValues(numbers(), type.unit === DateUnit.DAY ? DAY : 1e6, arena, nulls);
    case Type.Timestamp:
      return timeValues(numbers(), ARROW_UNITS[type.unit], arena, nulls);
    case Type.Time:
      return timeOfDayValues(numbers(), ARROW_UNITS[type.unit], arena, nulls);
    case Type.Duration:
      return durationValues(numbers(), ARROW_UNITS[type.unit], arena, nulls);
    case Type.Utf8:
    case Type.LargeUtf8:
      return textValues(byteSpansOf(batch, arena), nulls);
    case Type.Utf8View:
      return mapValues('string', length, nulls, viewsOf(batch, decodeText));
    case Type.Binary:
    case Type.LargeBinary:
    case Type.FixedSizeBinary:
      return bytesValues(byteSpansOf(batch, arena), nulls);
    case Type.BinaryView:
      return mapValues('object', length, nulls, viewsOf(batch, copy));
    default:
      throw unsupportedType(`Arrow's ${Object.entries(Type).find(([, id]) => id === type.typeId)?.[0]} type`);
  }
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
