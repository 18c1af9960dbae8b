import { table } from '@tickframe/table';

/** Every column type, with its edge values and a null. */
export const everyType = () =>
  table(
    {
      bool: [true, false, null],
      int8: [-128, 127, null],
      int16: [-32768, null, 32767],
      int32: [null, -(2 ** 31), 2 ** 31 - 1],
      int64: [-(2n ** 63n), 2n ** 63n - 1n, null],
      float32: [0.1, -Infinity, null],
      float64: [-0, NaN, null],
      price: ['-0.05', '1200', null],
      decimal: ['12345678901234567890.123456789', '-1', null],
      wide: [`1${'0'.repeat(60)}`, '0.000000000000000000000000000001', null],
      string: ['', '\ufeffé😀\n"', null],
      timestamp: [new Date(-8.64e15), new Date(1), null],
      timestampNs: [1_000_000n, -2_000_000n, null],
      list: [[1.5, null], [], null],
      object: [{ a: [{ b: 'x' }, null], n: 2n ** 60n }, { a: null, n: null }, null],
    },
    { schema: SCHEMA },
  );

export const SCHEMA = {
  bool: 'bool',
  int8: 'int8',
  int16: 'int16',
  int32: 'int32',
  int64: 'int64',
  float32: 'float32',
  float64: 'float64',
  price: 'decimal',
  decimal: 'decimal',
  wide: 'decimal',
  string: 'string',
  timestamp: 'timestamp',
  timestampNs: 'timestampNs',
  list: 'list',
  object: 'object',
};

export const typesOf = (t) => Object.fromEntries(t.columns.map(({ name, type }) => [name, type]));
