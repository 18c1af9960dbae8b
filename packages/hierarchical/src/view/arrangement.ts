import { ConstantColumn } from '@tickframe/column-source';
import { scope } from '@tickframe/liveness';
import { Table } from '@tickframe/table';
import { buildNode, nodeOf } from '@tickframe/table/internal';
import { sort, type SortDirection, type SortSpec } from '@tickframe/table-ops';
import { isOrdered, TickframeError } from '@tickframe/values';
import { describeValue } from '@tickframe/values/internal';
import { hierarchyOf } from '../hierarchy-node.js';

export type SortEntries = readonly (readonly [string, SortDirection])[];

/** Checks a sort against a hierarchy's columns and attributes. */
export function sortEntriesOf(handle: Table, spec: SortSpec): SortEntries {
  // The handle has the columns but no rows, so sorting it only checks.
  scope(() => void sort(handle, spec));
  const items: readonly unknown[] =
    typeof spec === 'string' ? [spec] : Symbol.iterator in spec ? [...spec] : Object.entries(spec);
  const entries = items.map((item) => (Array.isArray(item) ? [...item] : [item, 'asc']) as [string, SortDirection]);
  const { sortableColumns } = handle.attributes;
  for (const [name] of entries) {
    if (sortableColumns?.includes(name) ?? true) continue;
    const allowed = sortableColumns!.map(describeValue).join(', ') || 'none';
    throw new TickframeError('INVALID_ARGUMENT', `Cannot sort by ${describeValue(name)}. Sortable columns: ${allowed}`);
  }
  return entries;
}

/** A handle on a hierarchy like that of `handle`, over these levels in sorted order. Call it in a scope. */
export function arranged(handle: Table, levels: readonly Table[], entries: SortEntries): Table {
  const sorted = levels.map((level) => {
    const { columns } = nodeOf(level);
    const varies = ([name]: SortEntries[number]): boolean => {
      const column = columns.get(name);
      return column !== undefined && isOrdered(column.type) && !(column instanceof ConstantColumn);
    };
    return nodeOf(sort(level, entries.filter(varies)));
  });
  const hierarchy = hierarchyOf(handle);
  const isSame = sorted.every((level, i) => level === hierarchy.levels[i]);
  return new Table(buildNode(() => (isSame ? hierarchy : hierarchy.over(sorted))));
}
