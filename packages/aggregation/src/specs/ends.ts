import { RowSequence } from '@tickframe/rowset';
import { invalidArgument, namesOf } from '@tickframe/table/internal';
import { isOrdered } from '@tickframe/values';
import { checkArguments } from '@tickframe/values/internal';
import { type End, type EndRows, endRowsOf } from '../operators/end-rows.js';
import { KeptValues, SortedKeptValues } from '../operators/kept-values.js';
import { RankedRows } from '../operators/ranked-rows.js';
import { RowOrder } from '../operators/row-order.js';
import type { Same } from '../result-types.js';
import {
  type AggSpec,
  checkedInput,
  type OperatorInput,
  perGroup,
  type SpecContext,
  type SpecResult,
} from '../spec.js';

/** The value in the group's first row, even if it is null. */
export function first<Column extends string>(column: Column): AggSpec<Column, Same<Column>> {
  checkArguments('agg.first', arguments, 1);
  return { bind: (context) => bindEnd(context, 'first', column) };
}

/** The value in the group's last row, even if it is null. */
export function last<Column extends string>(column: Column): AggSpec<Column, Same<Column>> {
  checkArguments('agg.last', arguments, 1);
  return { bind: (context) => bindEnd(context, 'last', column) };
}

/** The value in the row that sorts first by `sortBy`. Of rows that tie, it is the earliest. */
export function sortedFirst<Column extends string, SortBy extends string>(
  column: Column,
  sortBy: SortBy | readonly SortBy[],
): AggSpec<Column | SortBy, Same<Column>> {
  checkArguments('agg.sortedFirst', arguments, 2);
  return { bind: (context) => bindSortedEnd(context, 'first', column, sortBy) };
}

/** The value in the row that sorts last by `sortBy`. Of rows that tie, it is the latest. */
export function sortedLast<Column extends string, SortBy extends string>(
  column: Column,
  sortBy: SortBy | readonly SortBy[],
): AggSpec<Column | SortBy, Same<Column>> {
  checkArguments('agg.sortedLast', arguments, 2);
  return { bind: (context) => bindSortedEnd(context, 'last', column, sortBy) };
}

function bindEnd(context: SpecContext, end: End, column: string): SpecResult {
  const input = context.input(column);
  if (context.changes === 'blink') return keptValue(context, end, [input], () => new KeptValues(end));
  return valueInEndRow(context, input, endRowsOf(context, end, context.removes), end);
}

function bindSortedEnd(context: SpecContext, end: End, column: string, sortBy: string | readonly string[]): SpecResult {
  const aggregate = end === 'first' ? 'sortedFirst' : 'sortedLast';
  const input = context.input(column);
  const by = namesOf(sortBy, 'sortBy').map((name) => checkedInput(context, aggregate, name, isOrdered));
  if (by.length === 0) throw invalidArgument('sortBy', 'at least one column', sortBy);
  const order = new RowOrder(by.map(({ column }) => column.type));
  const arrivesInOrder = context.changes !== 'any' && context.changes !== 'add';
  if (arrivesInOrder) return keptValue(context, end, [input, ...by], () => new SortedKeptValues(end, order));
  const ends = context.operator('rankedRows', by, () => new RankedRows(order));
  return valueInEndRow(context, input, ends, end);
}

function keptValue(context: SpecContext, end: End, inputs: OperatorInput[], create: () => KeptValues): SpecResult {
  const { values } = context.operator(`${end} value`, inputs, create);
  const { type, elementType } = inputs[0].column;
  return perGroup(type, (slot) => values[slot], elementType);
}

function valueInEndRow(context: SpecContext, { column }: OperatorInput, ends: EndRows, end: End): SpecResult {
  const reader = context.own(column.readerAs('words'));
  const sequence = new RowSequence();
  return {
    type: column.type,
    elementType: column.elementType,
    readWords(slots, size) {
      const keys = sequence.prepare(size);
      for (let i = 0; i < size; i++) if ((keys[i] = ends.keyAt(end, slots[i]) ?? -1) < 0) return null;
      return reader.getChunk(sequence);
    },
    read(slots, out) {
      const keys = sequence.prepare(out.size);
      let found = 0;
      for (let i = 0; i < out.size; i++) {
        const key = ends.keyAt(end, slots[i]);
        if (key === undefined) out.setNull(i);
        else keys[found++] = key;
      }
      if (found === 0) return;
      const values = reader.getChunk(sequence.setKeys(keys, found));
      for (let i = 0, next = 0; i < out.size; i++) if (!out.isNull(i)) out.set(i, values.get(next++));
    },
  };
}
