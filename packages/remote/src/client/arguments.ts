import { Expr } from '@tickframe/expression';
import { Table } from '@tickframe/table';
import { invalidArgument } from '@tickframe/table/internal';
import type { SortSpec } from '@tickframe/table-ops';
import { encodeBatch } from '@tickframe/wire';
import type { FilterData } from '../protocol.js';

export function filterToData(filter: unknown): FilterData {
  if (typeof filter === 'string') return filter;
  if (filter instanceof Expr) return filter.toJSON();
  throw invalidArgument('A remote filter', 'text or an expr, since callbacks cannot travel', filter);
}

/** A copy as plain data. The server checks it. */
export function sortToData(spec: SortSpec): SortSpec {
  if (typeof spec === 'string') return spec;
  if (typeof spec !== 'object' || spec === null) throw invalidArgument('A sort', 'a name, a list or an object', spec);
  return structuredClone(Symbol.iterator in spec ? [...spec] : { ...spec }) as SortSpec;
}

/** Rows stay rows, so that a field that is left out of an upsert stays apart from a null. */
export function writeToData(data: unknown): unknown {
  if (data instanceof Table) return encodeBatch(data);
  if (typeof data !== 'object' || data === null) return data;
  if (Array.isArray(data) && !Array.isArray(data[0])) return data;
  const columns = Symbol.iterator in data ? [...(data as Iterable<[string, unknown]>)] : Object.entries(data);
  return columns.map(([name, values]) => [
    name,
    ArrayBuffer.isView(values) ? Array.from(values as Uint8Array) : values,
  ]);
}

export function nameOf(name: unknown): string {
  if (typeof name !== 'string') throw invalidArgument('A name', 'text', name);
  return name;
}
