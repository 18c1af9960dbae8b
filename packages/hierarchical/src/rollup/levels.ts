import { aggBy, type AggSpec } from '@tickframe/aggregation';
import { ConstantColumn } from '@tickframe/column-source';

import type { Table, TableUpdate, UnknownRow } from '@tickframe/table';
import { derive, DerivedNode, type TableNode } from '@tickframe/table/internal';
import { type Formulas, update } from '@tickframe/table-ops';
import type { ColumnType } from '@tickframe/values';

export interface RollupDefinition {
  readonly specs: readonly (readonly [string, AggSpec])[];
  readonly keys: readonly string[];
  readonly formulas: Formulas<UnknownRow>;
  readonly constituents: boolean;
}

/** A column of a level. It shows a column of the table underneath, or null if that has none of the name `from`. */
interface LevelColumn {
  readonly name: string;
  readonly from: string | undefined;
  readonly type: ColumnType;
}

class LevelNode extends DerivedNode {
  constructor(
    source: TableNode,
    private readonly picks: readonly LevelColumn[],
  ) {
    super(source, { name: 'rollup.level', sharesRows: true });
    for (const { name, from, type } of picks) {
      this.addColumn(name, from === undefined ? new ConstantColumn(type, null) : source.column(from));
    }
  }

  protected onUpdate(update: TableUpdate): void {
    const edited = this.picks.filter(({ from }) => from !== undefined && update.modifiedColumns.has(from));
    this.publish({ ...update, modifiedColumns: new Set(edited.map(({ name }) => name)) });
  }
}

/**
 * A table for each depth, from the total down. Each aggregates the source itself, which makes every aggregate right at
 * every level. Call it in a scope.
 */
export function levelsOf(source: Table, { specs, keys, formulas, constituents }: RollupDefinition): Table[] {
  const inputs = new Map<string, string>();
  const watched = specs.map(([name, spec]) => [name, watchInput(spec, (input) => inputs.set(name, input))] as const);
  const finest: Table = aggBy(source, watched, keys);
  const coarser = keys.map((_, depth) => {
    const rolledUp = keys.slice(depth);
    const picks = finest.columns.map(({ name, type }) => ({
      name,
      type,
      from: rolledUp.includes(name) ? undefined : name,
    }));
    return withColumns(aggBy(source, specs, keys.slice(0, depth)), picks);
  });
  const groups = [...coarser, finest].map((level): Table => update(level, formulas));
  if (!constituents) return groups;

  const own = new Set(source.columns.map(({ name }) => name));
  const picks = new Map<string, LevelColumn>();
  for (const { name, type } of [...groups[0].columns, ...source.columns]) {
    picks.set(name, { name, type, from: own.has(name) ? name : inputs.get(name) });
  }
  return [...groups, withColumns(source, [...picks.values()])];
}

function withColumns(table: Table, picks: readonly LevelColumn[]): Table {
  return derive(table, (source) => new LevelNode(source, picks));
}

/** The same spec, which reports the first column that it asks for. */
function watchInput(spec: AggSpec, report: (input: string) => void): AggSpec {
  // What is no spec is left for `aggBy` to refuse.
  if (typeof spec !== 'object' || typeof spec?.bind !== 'function') return spec;
  return {
    ...spec,
    bind(context) {
      const asked: string[] = [];
      const result = spec.bind({
        ...context,
        input(column) {
          asked.push(column);
          return context.input(column);
        },
      });
      if (asked.length > 0) report(asked[0]);
      return result;
    },
  };
}
