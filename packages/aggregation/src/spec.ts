import type { Chunk, ChunkBuffer, WritableChunk } from '@tickframe/chunk';
import type { ColumnSource } from '@tickframe/column-source';
import type { ReadonlyRowSet } from '@tickframe/rowset';
import type { Changes } from '@tickframe/table';
import { invalidArgument } from '@tickframe/table/internal';
import { type ColumnType, TickframeError } from '@tickframe/values';
import { describeValue, unknownColumn } from '@tickframe/values/internal';
import type { AggregationOperator } from './operator.js';

/** A column that an operator reads, and the source columns on which it depends. */
export interface OperatorInput {
  readonly column: ColumnSource;
  readonly reads: ReadonlySet<string>;
}

/** What a spec is given when `aggBy` is called. */
export interface SpecContext {
  /** The name of the result column. */
  readonly name: string;
  readonly columns: ReadonlyMap<string, ColumnSource>;
  /** The source's rows, for messages. */
  readonly rows?: ReadonlyRowSet;
  readonly changes: Changes;
  /** Whether rows can leave a group or change. If not, lighter state will do. */
  readonly removes: boolean;
  input(column: string): OperatorInput;
  /** The operator of this kind on these inputs. Specs that ask for the same one share it. */
  operator<Operator extends AggregationOperator>(
    kind: string | object,
    inputs: readonly OperatorInput[],
    create: () => Operator,
  ): Operator;
  /** Ties a reader or a buffer to the aggregation's life. */
  own<T extends { close(): void }>(resource: T): T;
}

/** A result column. */
export interface SpecResult {
  readonly type: ColumnType;
  /** For a list, the type of its elements, if that is known. */
  readonly elementType?: ColumnType;
  /** Sets row i of `out` to the result of group `slots[i]`, in its stored form. The group may be empty. */
  read(slots: Int32Array, out: WritableChunk): void;
  /** @internal The same results in the `words` form, or null to leave them to `read`. */
  readWords?(slots: Int32Array, size: number, buffer: ChunkBuffer): Chunk | null;
}

/**
 * An aggregate, as made by `agg`. It needs the columns `Needs`, its result reads as `Result`, and its callback, if it has
 * one, was written for `Row`. Its members are Tickframe's own: write an aggregate with `agg.custom`.
 */
export interface AggSpec<Needs extends string = string, Result = unknown, Row = unknown> {
  /** Never set. It carries the types. */
  readonly types?: { readonly needs: Needs; readonly result: Result; takes(row: Row): void };
  bind(context: SpecContext): SpecResult;
  /** For an aggregate whose own results, one for each part of a group, give the result of the whole. */
  combine?(resultColumn: string): AggSpec;
}

export function checkSpec(name: string, spec: AggSpec): void {
  if (typeof spec?.bind !== 'function' || typeof spec === 'function' || 'isOp' in spec) {
    throw invalidArgument(`The aggregate ${describeValue(name)}`, "made by agg, as in agg.sum('Size')", spec);
  }
}

/** Gives the same input for the same name, which is how operators come to be shared. */
export function inputsOf(columns: SpecContext['columns']): SpecContext['input'] {
  const inputs = new Map([...columns].map(([name, column]) => [name, { column, reads: new Set([name]) }]));
  return (name) => {
    const input = inputs.get(name);
    if (input === undefined) throw unknownColumn(name, columns.keys());
    return input;
  };
}

/** The input for a column, which must have a type that the aggregate accepts. */
export function checkedInput(
  context: SpecContext,
  aggregate: string,
  column: string,
  accepts: (type: ColumnType) => boolean,
): OperatorInput {
  const input = context.input(column);
  const { type } = input.column;
  if (accepts(type)) return input;
  const message = `agg.${aggregate} cannot take column ${describeValue(column)}, whose type is ${type}`;
  throw new TickframeError('TYPE_MISMATCH', message);
}

/** A result that is worked out one group at a time. */
export function perGroup(type: ColumnType, resultOf: (slot: number) => unknown, elementType?: ColumnType): SpecResult {
  return {
    type,
    elementType,
    read(slots, out) {
      for (let i = 0; i < out.size; i++) out.set(i, resultOf(slots[i]));
    },
  };
}
