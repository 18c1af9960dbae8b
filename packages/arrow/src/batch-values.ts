import { Arena, ColumnAssembler, listValues, mapValues, valueAt, type Values } from '@tickframe/file-io/internal';
import { type ColumnType, TickframeError } from '@tickframe/values';
import { type Batch, type Column, type DataType, Type } from '@uwdata/flechette';
import { flatValues } from './flat-values.js';
import { need, nullsOf, type RawBatch, spansOf } from './raw-batch.js';

/** No buffer bounds the length of nulls, runs and structs with no fields, so it may pass its parent's by only this much. */
const MAX_UNBACKED = 2 ** 24;

/** Adds all the batches of a column, and gives its values. */
export function addBatches(
  assembler: ColumnAssembler,
  type: DataType,
  data: readonly (Batch<unknown> | RawBatch)[],
  hint?: ColumnType,
): Values {
  const batches = data.length > 0 ? (data as RawBatch[]) : [emptyBatch(type)];
  // A child is joined across the batches first, so that its values have one type throughout.
  const children = ('children' in type ? (type.children ?? []) : []).map((child, i) =>
    joined(
      child.type,
      batches.map((batch) => batch.children[i]),
      lengthOf(batches),
      hint,
    ),
  );
  const starts = children.map(() => 0);
  let last: { column: Column<unknown>; values: Values } | undefined;
  const arena = new Arena();
  for (const batch of batches) {
    arena.reset();
    if (type.typeId === Type.Dictionary) {
      const column = batch.dictionary;
      if (last?.column !== column) last = { column, values: joined(type.dictionary, column.data, 0, hint) };
      const gaps = nullsOf(batch, arena) ?? undefined;
      assembler.add(last.values, dictionaryPicks(batch, gaps, column.length, arena), gaps);
    } else if (type.typeId === Type.RunEndEncoded) {
      assembler.add(children[1], runPicks(batch, starts[1]));
    } else {
      assembler.add('children' in type ? nestedValues(batch, children, starts, arena) : flatValues(batch, arena));
    }
    for (let i = 0; i < starts.length; i++) starts[i] += batch.children[i].length;
  }
  return assembler.finish();
}

function joined(
  type: DataType,
  batches: readonly (Batch<unknown> | RawBatch)[],
  parentLength: number,
  hint?: ColumnType,
): Values {
  const length = lengthOf(batches);
  const isUnbacked =
    type.typeId === Type.Null ||
    type.typeId === Type.RunEndEncoded ||
    (type.typeId === Type.Struct && type.children.length === 0);
  if (isUnbacked && length > parentLength + MAX_UNBACKED) {
    throw new TickframeError(
      'LIMIT_EXCEEDED',
      `A nested column has ${length} values that take no bytes, and the limit is ${MAX_UNBACKED}`,
    );
  }
  return addBatches(new ColumnAssembler(length, undefined, hint), type, batches, hint);
}

function lengthOf(batches: readonly { length: number }[]): number {
  return batches.reduce((sum, batch) => sum + batch.length, 0);
}

/** `starts` says where this batch's part of each child begins. */
function nestedValues(batch: RawBatch, children: Values[], starts: number[], arena: Arena): Values {
  const { type, length } = batch;
  const nulls = nullsOf(batch, arena);
  if (type.typeId === Type.Struct) {
    need(batch.children.every((child) => child.length >= length));
    need(new Set(type.children.map(({ name }) => name)).size === children.length);
    return mapValues('object', length, nulls, (row) =>
      Object.fromEntries(type.children.map(({ name }, i) => [name, valueAt(children[i], starts[i] + row)])),
    );
  }
  if (type.typeId === Type.Union) {
    need(batch.typeIds.length >= length);
    return mapValues('object', length, null, (row) => {
      const i = type.typeMap[batch.typeIds[row]];
      const at = batch.offsets ? Number(batch.offsets[row]) : row;
      need(at >= 0 && at < batch.children[i]?.length);
      return valueAt(children[i], starts[i] + at);
    });
  }
  const listAt = spansOf(batch, batch.children[0].length, (start, end) =>
    listValues(children[0], starts[0] + start, starts[0] + end),
  );
  if (type.typeId !== Type.Map) return mapValues('list', length, nulls, listAt);
  const pairOf = (entry: unknown) => Object.values(entry as object) as [unknown, unknown];
  return mapValues('object', length, nulls, (row) => new Map(listAt(row).map(pairOf)));
}

/** The index of each row that is not null, among `size` values. */
function dictionaryPicks(
  { values, length }: RawBatch,
  gaps: Uint8Array | undefined,
  size: number,
  arena: Arena,
): Int32Array {
  need(values.length >= length);
  const picks = arena.take(Int32Array, length);
  let count = 0;
  for (let i = 0; i < length; i++) {
    if (gaps?.[i]) continue;
    const pick = Number(values[i]);
    need(pick >= 0 && pick < size);
    picks[count++] = pick;
  }
  return picks.subarray(0, count);
}

function runPicks({ length, children: [ends, values] }: RawBatch, start: number): Int32Array {
  const picks = new Int32Array(length);
  for (let run = 0, row = 0; row < length; run++) {
    const end = Number(ends.values[run]);
    need(end > row && run < values.length);
    picks.fill(start + run, row, end);
    row = end;
  }
  return picks;
}

/** Stands in where a column has no batch, so that it still gets its type. */
function emptyBatch(type: DataType): RawBatch {
  const none = new (('values' in type && type.values) || Uint8Array)(0);
  const children = ('children' in type ? (type.children ?? []) : []).map((child) => emptyBatch(child.type));
  const dictionary = { data: [], length: 0 };
  const buffers = { values: none, offsets: none, typeIds: none };
  return { type, length: 0, nullCount: 0, ...buffers, children, dictionary } as unknown as RawBatch;
}
