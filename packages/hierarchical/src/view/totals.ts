import { agg, aggBy, type AggSpec } from '@tickframe/aggregation';
import { WritableChunk } from '@tickframe/chunk';
import type { Table, TotalsConfig, TotalsOperation } from '@tickframe/table';
import { checkOptions, entriesOf, invalidArgument, namesOf, nodeOf } from '@tickframe/table/internal';
import { type ColumnType, isNumeric, isOrdered, TickframeError } from '@tickframe/values';

interface Operation {
  readonly spec: (column: string) => AggSpec;
  /** The columns that it applies to as the default. */
  readonly suits: (type: ColumnType) => boolean;
}

const always = (): boolean => true;

function operationOf(name: TotalsOperation): Operation {
  switch (name) {
    case 'count':
      return { spec: () => agg.count(), suits: always };
    case 'first':
    case 'last':
      return { spec: agg[name], suits: always };
    case 'sum':
    case 'absSum':
    case 'avg':
    case 'var':
    case 'std':
    case 'median':
      return { spec: agg[name], suits: isNumeric };
    case 'min':
    case 'max':
    case 'countDistinct':
    case 'distinct':
    case 'unique':
      return { spec: agg[name], suits: isOrdered };
    default:
      throw invalidArgument('A totals operation', "the name of an aggregate, such as 'sum', or 'skip'", name);
  }
}

/** Nobody asked for this column's total, and that of a column of ids must not cost the others theirs. */
function nullOnOverflow(spec: AggSpec): AggSpec {
  return {
    bind(context) {
      const result = spec.bind(context);
      if (result.type !== 'int64') return result;
      const one = new WritableChunk('int64', 1);
      const read = (slots: Int32Array, out: WritableChunk): void => {
        for (let i = 0; i < out.size; i++) {
          try {
            result.read(slots.subarray(i), one.reset(1));
            out.set(i, one.get(0));
          } catch (error) {
            if (!(error instanceof TickframeError && error.code === 'OVERFLOW')) throw error;
            out.setNull(i);
          }
        }
      };
      return { ...result, read };
    },
  };
}

export const DEFAULT_TOTALS: TotalsConfig = /* @__PURE__ */ Object.freeze({ defaultOperation: 'sum' });

/** Without `groupBy` it always has one row. */
export function totalsOf(table: Table, config: TotalsConfig): Table {
  checkOptions(config, 'The totals config', ['defaultOperation', 'operations', 'groupBy']);
  const { defaultOperation = 'sum', operations = [], groupBy = [] } = config;
  const keys = namesOf(groupBy, 'groupBy');
  const chosen = new Map(entriesOf(operations, 'operations'));
  for (const name of chosen.keys()) nodeOf(table).column(name);
  const fallback = defaultOperation === 'skip' ? null : operationOf(defaultOperation);
  const specs = table.columns.flatMap(({ name, type }): [string, AggSpec][] => {
    if (!chosen.has(name))
      return fallback?.suits(type) && !keys.includes(name) ? [[name, nullOnOverflow(fallback.spec(name))]] : [];
    const wanted = [chosen.get(name)!].flat().filter((operation) => operation !== 'skip');
    const keepsName = wanted.length === 1 && !keys.includes(name);
    return wanted.map((operation) => [keepsName ? name : `${name}_${operation}`, operationOf(operation).spec(name)]);
  });
  return aggBy(table, specs, keys, { preserveEmpty: keys.length === 0 });
}
