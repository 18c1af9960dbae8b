import { Expr } from '@tickframe/expression';
import type { HierarchicalTable } from '@tickframe/hierarchical';
import { unscoped } from '@tickframe/hierarchical/internal';
import { downsample } from '@tickframe/plot-downsampling';
import type { Table } from '@tickframe/table';
import { invalidArgument, nodeOf } from '@tickframe/table/internal';
import { select, slice, sort, type SortSpec, where } from '@tickframe/table-ops';
import { TickframeError } from '@tickframe/values';
import { unknownToServer } from '../errors.js';
import { checkLimit, checkViewport, type Limits } from '../limits.js';
import type { Extent, FilterData, Query, Step, Summary } from '../protocol.js';
import type { Catalog } from './catalog.js';

const filterOf = (data: FilterData): string | Expr => (typeof data === 'string' ? data : Expr.fromJSON(data));

export function filtersOf(data: readonly FilterData[], limits: Limits): (string | Expr)[] {
  checkLimit(limits, 'querySteps', data.length);
  return data.map(filterOf);
}

/** The caller closes the result. */
export function runQuery({ name, summary, steps }: Query, catalog: Catalog, limits: Limits): Table {
  checkLimit(limits, 'querySteps', steps.length);
  return unscoped(() => {
    const source = summary ? summarize(catalog.hierarchy(name), summary, limits) : catalog.table(name);
    const { sortableColumns } = source.attributes;
    return steps.reduce((table, step) => applyStep(table, step, sortableColumns), source.withAttributes({}));
  });
}

/** The caller closes the result. */
export function extentOf(table: Table, extent: Extent, limits: Limits): Table {
  return unscoped(() => {
    if (extent.kind === 'viewport') {
      checkViewport(limits, extent.start, extent.end);
      return slice(extent.columns ? select(table, extent.columns) : table, extent.start, extent.end) as Table;
    }
    if (extent.kind === 'series') {
      checkLimit(limits, 'seriesWidth', extent.width);
      const { x, y, width, range } = extent;
      return downsample(select(table, [...new Set([x, y].flat())]) as Table, { x, y, width, range });
    }
    if (extent.kind !== 'whole') throw unknownToServer('kind of subscription');
    if (nodeOf(table).changes === 'blink') {
      const problem = 'A blink table cannot be followed, since a slow client would miss rows';
      throw new TickframeError('UNSUPPORTED', `${problem}. Serve its ring or appendOnly`);
    }
    return table.withAttributes({});
  });
}

function summarize(hierarchy: HierarchicalTable, summary: Summary, limits: Limits): Table {
  const view = hierarchy.view();
  if ('distinct' in summary) return view.selectDistinct(summary.distinct) as Table;
  if (summary.filters.length > 0) view.applyFilter(filtersOf(summary.filters, limits));
  return view.getTotalsTable(summary.totals);
}

function applyStep(table: Table, step: Step, sortable: readonly string[] | undefined): Table {
  if ('where' in step) return where(table, filterOf(step.where));
  if ('select' in step) return select(table, step.select) as Table;
  if (!('sort' in step)) throw unknownToServer('step of a query');
  checkSortable(step.sort, sortable);
  return sort(table, step.sort);
}

function checkSortable(spec: SortSpec, sortable: readonly string[] | undefined): void {
  if (sortable === undefined) return;
  const items: readonly unknown[] = typeof spec === 'string' ? [spec] : Array.isArray(spec) ? spec : Object.keys(spec);
  for (const item of items) {
    const [name] = [item].flat();
    if (!sortable.includes(name as string)) throw invalidArgument('A sort column', 'one that is sortable', name);
  }
}
