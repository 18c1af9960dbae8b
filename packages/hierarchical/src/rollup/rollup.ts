import type { AggregatedRow, AggSpec, AggSpecs } from '@tickframe/aggregation';
import type { Formula } from '@tickframe/expression';
import { scope } from '@tickframe/liveness';
import type { ColumnName, Named, NamedItems, Simplify, Table, UnknownRow } from '@tickframe/table';
import {
  buildNode,
  checkOptions,
  entriesOf,
  invalidArgument,
  isReordered,
  namesOf,
  nodeOf,
} from '@tickframe/table/internal';
import type { Formulas, UpdatedRow } from '@tickframe/table-ops';
import { TickframeError } from '@tickframe/values';
import { checkArguments, describeValue } from '@tickframe/values/internal';
import { type HierarchicalTable, openHierarchy } from '../hierarchical-table.js';
import { levelsOf, type RollupDefinition } from './levels.js';
import { RollupNode } from './rollup-node.js';

export interface RollupOptions<Derive = Formulas<UnknownRow>, Constituents extends boolean = boolean> {
  /** Whether the last level opens to the source rows. */
  readonly constituents?: Constituents;
  /** Formulas over the aggregates, worked out at every level. */
  readonly derive?: Derive;
}

/** The keys and aggregates of a group. A key that has been rolled up reads null. */
export type GroupRow<Row, Specs, Key extends keyof Row> = AggregatedRow<
  { [Name in keyof Row]: Name extends Key ? Row[Name] | null : Row[Name] },
  Specs,
  Key
>;

type InputOf<Specs, Name> = Name extends keyof NamedItems<Specs>
  ? NamedItems<Specs>[Name] extends AggSpec<infer Needs>
    ? Needs
    : never
  : never;

type OrConstituent<Group, Row, Specs> = Simplify<
  { [Name in keyof Group]: Group[Name] | Row[(Name | InputOf<Specs, Name>) & keyof Row] | null } & Partial<
    Omit<Row, keyof Group>
  >
>;

/** What `rollup` gives. */
export type Rollup<Row extends object, Specs, Key extends keyof Row, Derive, Constituents> = HierarchicalTable<
  true extends Constituents
    ? OrConstituent<UpdatedRow<GroupRow<Row, Specs, Key>, Derive>, Row, Specs>
    : UpdatedRow<GroupRow<Row, Specs, Key>, Derive>,
  readonly unknown[],
  Row
>;

/** Aggregates at every level of `keys`: the total, then the groups of the first key, then of the first two, and so on. */
export function rollup<
  Row extends object,
  const Specs extends AggSpecs<Row>,
  Key extends ColumnName<Row> = never,
  const Derive extends Formulas<GroupRow<Row, Specs, Key>> = Record<never, never>,
  Constituents extends boolean = false,
>(
  table: Table<Row>,
  specs: Specs,
  keys: readonly Key[] = [],
  options: RollupOptions<Derive & Formulas<NoInfer<GroupRow<Row, Specs, Key>>>, Constituents> = {},
): Rollup<Row, Specs, Key, Derive, Constituents> {
  checkArguments('rollup', arguments, 4);
  const definition = definitionOf(specs as Named<AggSpec>, keys, options as RollupOptions);
  return scope(() => {
    const levels = levelsOf(table as unknown as Table, definition).map(nodeOf);
    return openHierarchy(
      table,
      buildNode(() => new RollupNode(levels, definition)),
    );
  });
}

function definitionOf(specs: Named<AggSpec>, keyNames: readonly string[], options: RollupOptions): RollupDefinition {
  checkOptions(options, 'rollup', ['constituents', 'derive']);
  const { constituents = false, derive = [] } = options;
  if (typeof constituents !== 'boolean') throw invalidArgument('constituents', 'true or false', constituents);
  const keys = namesOf(keyNames, 'the keys');
  const formulas = entriesOf<Formula<UnknownRow>>(derive, 'derive');
  for (const [name] of formulas) {
    if (!keys.includes(name)) continue;
    throw new TickframeError('DUPLICATE_COLUMN', `derive cannot replace the key column ${describeValue(name)}`);
  }
  // As an object they keep their order, and `update` can say when that is why a column is missing.
  const isInDoubt = formulas.some(([name]) => isReordered(derive, name));
  return {
    specs: entriesOf(specs, 'the aggregates'),
    keys,
    formulas: isInDoubt ? Object.fromEntries(formulas) : formulas,
    constituents,
  };
}
