// Cuts a query in two: the verbs that each partition can run alone, and the rest, which a reader runs on their results.
import type { Named } from '@tickframe/table';
import { entriesOf, namesOf, nodeOf, type TableNode } from '@tickframe/table/internal';
import { TickframeError } from '@tickframe/values';
import { describeValue } from '@tickframe/values/internal';
import {
  type AggSpec,
  aggBy,
  type AggByOptions,
  inputTable,
  scope,
  splitAggregates,
  Table,
  UpdateGraph,
} from 'tickframe';
import type { Layout } from '../streams/layout.js';
import { ROW_KEY } from './result-message.js';

export type UntypedQuery = (rows: Table) => Table;

/** Given one partition's result, gives the table that stands for those of all the partitions. */
type Gather = (partial: Table) => Table;

const ROW_VERBS = ['where', 'ungroup', 'withIndex', 'withAttributes', 'keepAttributes', 'dropAttributes'];
/** These can drop or replace a column. */
const COLUMN_VERBS = ['update', 'updateView', 'updateBy', 'select', 'dropColumns', 'renameColumns'];
const LOOKUP_VERBS = ['whereIn', 'whereNotIn', 'naturalJoin', 'exactJoin', 'asOfJoin', 'join'];
/** With the position of the keys among their arguments. */
const KEYED_VERBS: Record<string, number> = {
  selectDistinct: 0,
  firstBy: 0,
  lastBy: 0,
  aggBy: 1,
  updateBy: 1,
  headBy: 1,
  tailBy: 1,
};

function refuse(problem: string): TickframeError {
  return new TickframeError('UNSUPPORTED', `This query cannot be partitioned: ${problem}`);
}

/** One partition's rows, as a query sees them. It allows only what gives the same result as on all the rows at once. */
class PartitionTable extends Table {
  /** `by` is null once the columns that chose the partition have been dropped or replaced. */
  constructor(
    rows: Table,
    private readonly by: readonly string[] | null,
    private readonly gather: Gather,
  ) {
    super(nodeOf(rows).retain());
    for (const verb of new Set([...ROW_VERBS, ...COLUMN_VERBS, ...LOOKUP_VERBS, ...Object.keys(KEYED_VERBS), 'sort'])) {
      Object.defineProperty(this, verb, { value: (...args: unknown[]) => this.#call(rows, verb, args) });
    }
  }

  protected override handleFor(node: TableNode): never {
    node.release();
    throw refuse(`${node.name} would see one partition at a time. Call verbs as methods, and sort before this one`);
  }

  #call(rows: Table, verb: string, args: unknown[]): Table {
    const { by, gather } = this;
    const run = (table: Table): Table => Reflect.apply(table[verb as 'where'], table, args) as Table;
    if (verb === 'sort') return run(gather(rows));
    if (LOOKUP_VERBS.includes(verb)) checkLookup(verb, args);
    const all = verb === 'selectDistinct' ? rows.columns.map(({ name }) => name) : [];
    const keys = verb in KEYED_VERBS ? namesOf((args[KEYED_VERBS[verb]] ?? all) as string[], 'the keys') : null;
    const options = verb === 'aggBy' ? (args[2] as AggByOptions | undefined) : undefined;
    // Every partition has the initial groups, whatever their keys.
    const isEverywhere = options?.initialGroups !== undefined && by?.length !== 0;
    if (keys === null || (!isEverywhere && by?.every((name) => keys.includes(name)))) {
      const result = run(rows);
      const isKept = (name: string): boolean => nodeOf(result).columns.get(name) === nodeOf(rows).columns.get(name);
      return new PartitionTable(result, !COLUMN_VERBS.includes(verb) || by?.every(isKept) ? by : null, gather);
    }
    if (verb === 'selectDistinct') return run(gather(run(rows)));
    const cures = by?.filter((name) => !keys.includes(name)).map((name) => `add ${name} to its keys`) ?? [
      'keep the partitionBy columns as they are',
    ];
    if (isEverywhere) cures.push('leave out initialGroups');
    const spanning = `the groups of ${verb} span partitions`;
    const cure = `To keep each group in one partition, ${cures.join(' and ')}`;
    if (verb !== 'aggBy') throw refuse(`${spanning}. ${cure}`);
    const specs = entriesOf(args[0] as Named<AggSpec>, 'the aggregates');
    const whole = specs.find((spec) => !canMerge(rows, spec));
    if (whole) throw refuse(`${spanning}, and ${describeValue(whole[0])} cannot be combined from parts. ${cure}`);
    const { partials, finals } = splitAggregates(rows.columns, specs);
    return aggBy(gather(aggBy(rows, partials, keys, options) as Table), finals, keys, options) as Table;
  }
}

function canMerge(rows: Table, spec: readonly [string, AggSpec]): boolean {
  try {
    splitAggregates(rows.columns, [spec]);
    return true;
  } catch (error) {
    if (error instanceof TickframeError && error.code === 'UNSUPPORTED') return false;
    throw error;
  }
}

function checkLookup(verb: string, [right, options]: unknown[]): void {
  if ((right as Table | undefined)?.isLive) throw refuse(`the other table of ${verb} must be static`);
  if (verb === 'join' && (options as { type?: string } | undefined)?.type === 'full') {
    throw refuse('a full join would repeat its unmatched rows in every partition');
  }
}

/** Runs the query on one partition's rows, and calls `gather` once, at the cut. Call it in a scope. */
export function runSplit(layout: Layout, query: UntypedQuery, rows: Table, gather: Gather): Table {
  let isGathered = false;
  const once: Gather = (partial) => {
    if (isGathered) throw refuse('it combines the partitions twice. Make each branch a query, and join their results');
    isGathered = true;
    const column = partial.columns.find(({ type }) => type === 'object');
    if (column !== undefined) throw refuse(`the column ${column.name} holds objects, which cannot be sent`);
    if (nodeOf(partial).columns.has(ROW_KEY)) throw refuse(`workers send a column named ${ROW_KEY} of their own`);
    return gather(partial);
  };
  const result = query(new PartitionTable(rows, layout.partitionBy, once));
  if (result instanceof PartitionTable) return once(new Table(nodeOf(result).retain()));
  if (!isGathered || !(result instanceof Table))
    throw refuse('it must return a table made by the methods of its input');
  return result;
}

/** An empty input table with the columns of `model`, after a key column with the name `key` if there is one. */
export function emptyLike(model: Table, key?: string): Table {
  const { columns, graph } = nodeOf(model);
  const keys = key === undefined ? [] : [key];
  const schema = [
    ...keys.map((name) => [name, 'float64'] as const),
    ...model.columns.map(({ name, type }) => [name, type] as const),
  ];
  const input = inputTable(schema, { graph: graph!, keys }) as Table;
  // A schema cannot say what a list holds, and ungroup needs to know.
  for (const [name, { elementType }] of columns) Object.assign(nodeOf(input).column(name), { elementType });
  return input;
}

/** The half of the query that a reader runs, over what `gather` gives for a partition with no rows. */
export function readerHalf(layout: Layout, query: UntypedQuery, graph: UpdateGraph | undefined, gather: Gather): Table {
  let standIn!: TableNode;
  const result = scope(() => {
    const rows = inputTable(layout.schema, { graph, keys: layout.keys }) as Table;
    standIn = nodeOf(rows);
    return runSplit(layout, query, rows, gather);
  });
  if (!standIn.isAlive) return result;
  result.close();
  throw refuse('it uses the rows of a partition after the partitions have been combined');
}

/** Throws what running the query on workers would. */
export function checkQuery(layout: Layout, query: UntypedQuery): void {
  readerHalf(layout, query, new UpdateGraph({ manual: true }), emptyLike).close();
}
