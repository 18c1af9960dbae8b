/** What a cell of each column type reads as. */
export interface ValueTypes {
  bool: boolean;
  int8: number;
  int16: number;
  int32: number;
  int64: bigint;
  float32: number;
  float64: number;
  decimal: string;
  string: string;
  timestamp: Date;
  timestampNs: bigint;
  list: readonly unknown[];
  object: unknown;
}

/** What a cell of each column type accepts. */
export interface InputTypes extends Omit<ValueTypes, 'int64' | 'decimal' | 'timestamp' | 'timestampNs' | 'list'> {
  int64: bigint | number;
  decimal: string | number | bigint;
  timestamp: Date | number | string;
  timestampNs: bigint | Date | string;
  list: readonly unknown[] | (ArrayBufferView & ArrayLike<unknown>);
}

export type ColumnType = keyof ValueTypes;

/** A column type, with `!` when the column refuses null. */
export type TypeSpec = ColumnType | `${ColumnType}!`;

/** Any value that a formula can give. */
export type CellValue = boolean | number | bigint | string | Date | readonly unknown[] | null;

export type ValueOf<Spec> = Spec extends `${infer Type extends ColumnType}!`
  ? ValueTypes[Type]
  : ValueTypes[Spec & ColumnType] | null;

export type InputOf<Spec> = Spec extends `${infer Type extends ColumnType}!`
  ? InputTypes[Type]
  : InputTypes[Spec & ColumnType] | null;

// The wire format takes its type codes from this order, so a new type goes at the end.
export const COLUMN_TYPES: readonly ColumnType[] = [
  'bool',
  'int8',
  'int16',
  'int32',
  'int64',
  'float32',
  'float64',
  'decimal',
  'string',
  'timestamp',
  'timestampNs',
  'list',
  'object',
];

export function isColumnType(name: unknown): name is ColumnType {
  return COLUMN_TYPES.includes(name as ColumnType);
}

/** The types that read as a JavaScript number. */
export function isOrdinaryNumber(type: ColumnType): boolean {
  return type === 'float64' || type === 'int32' || type === 'float32' || type === 'int16' || type === 'int8';
}

export function isInteger(type: ColumnType): boolean {
  return type === 'int32' || type === 'int64' || type === 'int16' || type === 'int8';
}

export function isNumeric(type: ColumnType): boolean {
  return isOrdinaryNumber(type) || type === 'int64' || type === 'decimal';
}

export function isTime(type: ColumnType): boolean {
  return type === 'timestamp' || type === 'timestampNs';
}

/** Whether values of the type can be sorted. */
export function isOrdered(type: ColumnType): boolean {
  return type !== 'object' && type !== 'list';
}
