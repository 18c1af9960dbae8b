import { compileFormula } from '@tickframe/expression';
import { RowSet } from '@tickframe/rowset';
import { table } from '@tickframe/table';
import { decodeValue } from '@tickframe/values';

/** Column sources from `{ Name: [type, ...values] }`. */
export function columnsOf(data) {
  const entries = Object.entries(data);
  const source = table(Object.fromEntries(entries.map(([name, [, ...values]]) => [name, values])), {
    schema: Object.fromEntries(entries.map(([name, [type]]) => [name, type])),
  });
  return new Map(entries.map(([name]) => [name, source.column(name)]));
}

export function valuesOf(column, size) {
  const chunk = column.readAll(RowSet.range(0, size - 1));
  return chunk.toArray().map((stored) => decodeValue(column.type, stored));
}

/** The formula's column, as `[type, ...values]`. */
export function evaluate(formula, data = { Unused: ['int32', 0] }) {
  const { column } = compileFormula(formula, columnsOf(data), 'Out');
  return [column.type, ...valuesOf(column, Object.values(data)[0].length - 1)];
}

export function errorOf(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
  throw new Error('Nothing was thrown');
}
