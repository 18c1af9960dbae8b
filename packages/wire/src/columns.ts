import type { Chunk } from '@tickframe/chunk';
import { anyFlag } from '@tickframe/chunk/internal';
import { allocateCells, type ColumnData, type ColumnSource, immutableColumn } from '@tickframe/column-source';
import type { ReadonlyRowSet } from '@tickframe/rowset';
import type { Table } from '@tickframe/table';
import { tableOfColumns, type TableNode } from '@tickframe/table/internal';
import { COLUMN_TYPES, type ColumnType, decodeValue, TickframeError } from '@tickframe/values';
import { describeValue, encoderOf } from '@tickframe/values/internal';
import { type ByteReader, type ByteWriter, malformed } from './bytes.js';
import { readData, writeData } from './data.js';
import { readTextCells, writeTextCells } from './text-cells.js';

/** A type's code is its place here. */
const TYPES: readonly ColumnType[] = /* @__PURE__ */ COLUMN_TYPES.filter((type) => type !== 'object');

/** Writes the names, types and cells of some columns. The number of rows is left to the caller. */
export function writeColumns(out: ByteWriter, node: TableNode, names: readonly string[], rows: ReadonlyRowSet): void {
  out.whole(names.length);
  for (const name of names) {
    const column = node.column(name);
    const { type, elementType } = column;
    if (type === 'object') {
      throw new TickframeError('UNSUPPORTED', `Column ${describeValue(name)} holds objects, which cannot be encoded`);
    }
    out.text(name).byte(TYPES.indexOf(type));
    if (type === 'list') out.byte(TYPES.indexOf(elementType!) + 1);
    const chunk = column.readAll(rows);
    writeNulls(out, chunk);
    writeCells(out, type, chunk);
  }
}

export function readColumns(input: ByteReader, size: number): Table {
  const columns = new Map<string, ColumnSource>();
  for (let left = input.count(); left > 0; left--) {
    const name = input.text();
    const type = TYPES[input.byte()];
    if (type === undefined) throw malformed(`column ${describeValue(name)} has an unknown type`);
    if (columns.has(name)) throw malformed(`column ${describeValue(name)} comes twice`);
    const elementType = type === 'list' ? TYPES[input.byte() - 1] : undefined;
    const data = readCells(input, type, size, readNulls(input, size));
    columns.set(name, Object.assign(immutableColumn(type, data), { elementType }));
  }
  return tableOfColumns(size, columns);
}

function writeNulls(out: ByteWriter, { nulls, size }: Chunk): void {
  if (!nulls || !anyFlag(nulls, size)) return void out.byte(0);
  const bits = new Uint8Array(Math.ceil(size / 8));
  for (let i = 0; i < size; i++) bits[i >>> 3] |= nulls[i] << (i & 7);
  out.byte(1).raw(bits);
}

function readNulls(input: ByteReader, size: number): Uint8Array | null {
  const hasNulls = input.byte();
  if (hasNulls > 1) throw malformed('a flag is neither 0 nor 1');
  if (hasNulls === 0) {
    input.expect(size);
    return null;
  }
  const bits = input.raw(Math.ceil(size / 8));
  const nulls = new Uint8Array(size);
  for (let i = 0; i < size; i++) nulls[i] = (bits[i >>> 3] >> (i & 7)) & 1;
  return nulls;
}

function writeCells(out: ByteWriter, type: ColumnType, chunk: Chunk): void {
  const { size, nulls } = chunk;
  if (type === 'string' || type === 'decimal') return writeTextCells(out, chunk);
  if (type === 'list') {
    for (let i = 0; i < size; i++) if (!chunk.isNull(i)) writeData(out, decodeValue(type, chunk.get(i)));
    return;
  }
  const cells = chunk.copyTo(allocateCells(type, size) as Float64Array);
  // What lies under a null may be left over from another row.
  const zero = (chunk.lane === 'int64' ? 0n : 0) as number;
  if (nulls !== null) for (let i = 0; i < size; i++) if (nulls[i] !== 0) cells[i] = zero;
  out.raw(cells);
}

function readCells(input: ByteReader, type: ColumnType, size: number, nulls: Uint8Array | null): ColumnData {
  if (type === 'string') return readTextCells(input, size, nulls);
  if (type === 'list') {
    return { values: Array.from({ length: size }, (_, i) => (nulls?.[i] ? null : readList(input))), nulls };
  }
  if (type === 'decimal') {
    const { values, entries } = readTextCells(input, size, nulls);
    checkStored(type, entries ?? values);
    return { values: entries ? Array.from(values as Int32Array, (code) => entries[code]) : values, nulls };
  }
  const bytes = input.raw(size * (allocateCells(type, 0) as Float64Array).BYTES_PER_ELEMENT);
  const values = allocateCells(type, size) as Float64Array;
  new Uint8Array(values.buffer).set(bytes);
  if (type === 'timestamp') checkStored(type, values);
  if (type === 'bool' && bytes.some((byte) => byte > 1)) throw malformed('a bool is neither 0 nor 1');
  return { values, nulls };
}

function readList(input: ByteReader): readonly unknown[] {
  const list = readData(input);
  if (!Array.isArray(list)) throw malformed('a list column holds something else');
  return Object.freeze(list);
}

function checkStored(type: ColumnType, values: ArrayLike<unknown>): void {
  const encode = encoderOf(type);
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (value !== null && encode(value) !== value) throw malformed(`${describeValue(value)} is not a stored ${type}`);
  }
}
