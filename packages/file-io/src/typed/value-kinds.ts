import { type ColumnType, TickframeError, typeOfValue } from '@tickframe/values';
import { fitsInt64, isBytes, isMap, isPlainObject } from '@tickframe/values/internal';

/** What a value is to a file. `json` is what no type of the file holds, and is written as JSON text. */
export type Kind = Exclude<ColumnType, 'object'> | 'binary' | 'struct' | 'map' | 'json';

/** Throws for a value that is not plain data. */
export function kindOf(value: unknown): Kind {
  const type = typeOfValue(value);
  if (type === 'int64' && !fitsInt64(value as bigint)) return 'json';
  if (type === 'timestamp' && Number.isNaN(Number(value))) throw refusal('it holds an invalid Date');
  if (type !== 'object') return type;
  if (isBytes(value)) return 'binary';
  if (isMap(value)) return 'map';
  if (ArrayBuffer.isView(value) && !(value instanceof DataView)) return 'list';
  if (isPlainObject(value as object)) return 'struct';
  throw refusal(`it holds a ${(Object.getPrototypeOf(value) as object).constructor.name}, which is not plain data`);
}

export function refusal(problem: string): TickframeError {
  return new TickframeError('UNSUPPORTED', problem);
}
