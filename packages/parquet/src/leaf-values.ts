import {
  type Arena,
  bytesValues,
  type Counts,
  damaged,
  DAY,
  decimalValues,
  durationValues,
  halvesOf,
  mapValues,
  type Spans,
  textValues,
  timeOfDayValues,
  timeValues,
  unsignedValues,
  unsupportedType,
  type Values,
} from '@tickframe/file-io/internal';
import { parseFloat16 } from 'hyparquet/src/convert.js';
import { bigEndianDecimals, int96Values, uuidValues } from './byte-values.js';
import type { Physical } from './encodings/physical.js';
import { type Leaf, UNITS } from './leaves.js';

type TypedClass<T> = { new (buffer: ArrayBuffer, start: number, length: number): T; BYTES_PER_ELEMENT: number };

/** Gives physical values the meaning that the schema has for them. The result may be in the arena. */
export function leafValues({ element: { type }, annotation }: Leaf, physical: Physical, arena: Arena): Values {
  const [name, detail] = annotation.split('_');
  const need = (isSound: boolean): void => {
    if (!isSound) throw damaged(`values of ${type} are marked as ${annotation}`);
  };
  const numbers = <T>(Typed: TypedClass<T>): T => {
    const { buffer, byteOffset, length } = physical as Uint8Array<ArrayBuffer>;
    return new Typed(buffer, byteOffset, length / Typed.BYTES_PER_ELEMENT);
  };
  const counts = (): Counts => {
    need(type === 'INT32' || type === 'INT64');
    return type === 'INT32' ? numbers(Int32Array) : numbers(BigInt64Array);
  };
  const spans = (): Spans => {
    need('starts' in physical);
    return physical as Spans;
  };
  switch (name) {
    case 'BOOLEAN':
      return { type: 'bool', values: numbers(Int8Array) };
    case 'INT32':
    case 'INT64':
    case 'INT': {
      if (type === 'INT64') return { type: 'int64', values: counts() };
      if (detail !== '8' && detail !== '16') return { type: 'int32', values: counts() };
      const ints = counts() as Int32Array;
      const values = detail === '8' ? arena.take(Int8Array, ints.length) : arena.take(Int16Array, ints.length);
      values.set(ints);
      return { type: `int${detail}`, values };
    }
    case 'UINT':
      return unsignedValues(counts(), type === 'INT64' ? 64 : Math.min(32, Number(detail)), arena);
    case 'FLOAT16': {
      const { bytes, starts, ends } = spans();
      return mapValues('float32', starts.length, null, (i) => parseFloat16(bytes.subarray(starts[i], ends[i])));
    }
    case 'FLOAT':
      return { type: 'float32', values: numbers(Float32Array) };
    case 'DOUBLE':
      return { type: 'float64', values: numbers(Float64Array) };
    case 'DECIMAL':
      if ('starts' in physical) return bigEndianDecimals(physical, Number(detail), arena);
      return decimalValues(halvesOf(counts()), type === 'INT32' ? 1 : 2, Number(detail), arena);
    case 'DATE':
      return timeValues(counts(), DAY, arena);
    case 'TIMESTAMP':
      return type === 'INT96' ? int96Values(numbers(Int32Array), arena) : timeValues(counts(), UNITS[detail], arena);
    case 'INT96':
      return int96Values(numbers(Int32Array), arena);
    case 'TIME':
      return timeOfDayValues(counts(), UNITS[detail], arena);
    case 'DURATION':
      return durationValues(counts(), UNITS[detail], arena);
    case 'NULL':
      // Such a column has no values, and can have any physical type.
      return 'starts' in physical || physical.length > 0 ? textValues(spans()) : { type: 'string', values: [] };
    case 'STRING':
    case 'UTF8':
    case 'ENUM':
    case 'JSON':
      return textValues(spans());
    case 'UUID':
      return uuidValues(spans(), arena);
    case 'BYTES':
    case 'BSON':
    case 'GEOMETRY':
    case 'GEOGRAPHY':
      return bytesValues(spans());
    default:
      throw unsupportedType(`Parquet's ${annotation} type`);
  }
}
