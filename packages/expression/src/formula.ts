import type { ColumnSource } from '@tickframe/column-source';
import type { ReadonlyRowSet } from '@tickframe/rowset';
import { invalidArgument } from '@tickframe/table/internal';
import {
  type CellValue,
  type ColumnType,
  type InputTypes,
  TickframeError,
  type TypeSpec,
  type ValueOf,
} from '@tickframe/values';
import { describeValue, isPromise, parseTypeSpec } from '@tickframe/values/internal';
import { bind, type ExplainUnknown } from './bind.js';
import { CallbackColumn, type RowCallback } from './callback-column.js';
import { failureOf, type Kernel, KernelColumn } from './evaluation/kernel-column.js';
import type { Expr } from './expr.js';
import { isExpr } from './is-expr.js';
import { parse } from './syntax/parser.js';
import type { Owner } from './syntax/spot.js';
import { columnOf, type Match } from './term.js';
import { cast } from './typing/casts.js';

/** A condition on a row. A callback's result counts as JavaScript's `if` would count it. */
export type Filter<Row> = string | Expr | RowTest<Row>['test'];

/** As a method, so that a table of known columns can still be passed where one of unknown columns is wanted. */
interface RowTest<Row> {
  test(row: Row): unknown;
}

/** A formula whose column has the given type. */
export type TypedFormula<Row> = {
  [Type in ColumnType]: {
    readonly type: Type | `${Type}!`;
    readonly compute: string | Expr | ((row: Row) => InputTypes[Type] | null | undefined);
  };
}[ColumnType];

/** What computes a column. A bare callback makes a `float64` one. */
export type Formula<Row> = string | Expr | ((row: Row) => number | null | undefined) | TypedFormula<Row>;

/** What the column of a formula reads as. */
export type FormulaValue<F> = F extends { readonly type: infer Spec extends TypeSpec }
  ? ValueOf<Spec>
  : F extends (row: never) => infer Value
    ? Value extends number
      ? number
      : null
    : CellValue;

/** A formula that has been checked against a table's columns. */
export interface CompiledFormula {
  /** Computes its values whenever it is read. */
  readonly column: ColumnSource;
  /** The columns that it depends on. For a callback the set grows as it runs, so look at it afresh each cycle. */
  readonly reads: ReadonlySet<string>;
  /** A callback may at any time read a column that is not yet in `reads`. */
  readonly isCallback: boolean;
  /** Set when a whole filter tests one column against constants, so that an index can answer it. */
  readonly match?: Match;
}

type Columns = ReadonlyMap<string, ColumnSource>;

/** The table's rows, by which an error gives a row's position. Without them it gives the row's key. */
type Rows = Pick<ReadonlyRowSet, 'find'>;

/** Gives a bool column, in which only true passes. */
export function compileFilter<Row>(filter: Filter<Row>, columns: Columns, rows?: Rows): CompiledFormula {
  const label = ownerOf('The filter', rows);
  if (typeof filter === 'function') {
    checkSynchronous(filter, label);
    return fromCallback('bool', (row) => verdictOf(filter(row as Row), label), columns, label);
  }
  if (!isText(filter)) throw invalidArgument('A filter', 'a string, an expr or a function', filter);
  const reads = new Set<string>();
  const term = bind(parse(filter, label), columns, reads);
  return { column: checked(columnOf(term, 'A filter', 'bool')), reads, isCallback: false, match: term.match };
}

/** `name` is that of the new column, for errors. */
export function compileFormula<Row>(
  formula: Formula<Row>,
  columns: Columns,
  name: string,
  rows?: Rows,
): CompiledFormula {
  return compileFormulaWith(formula, columns, name, rows);
}

export function compileFormulaWith<Row>(
  formula: Formula<Row>,
  columns: Columns,
  name: string,
  rows?: Rows,
  explain?: ExplainUnknown,
): CompiledFormula {
  const label = ownerOf(`Column ${describeValue(name)}`, rows);
  const isTyped = typeof formula === 'object' && formula !== null && !isText(formula) && 'compute' in formula;
  const compute = isTyped ? formula.compute : formula;
  const spec = isTyped ? parseTypeSpec(formula.type, name) : null;
  let compiled: CompiledFormula;
  if (typeof compute === 'function') {
    checkSynchronous(compute, label);
    compiled = fromCallback(spec?.type, compute as RowCallback, columns, label, explain);
  } else if (isText(compute)) {
    const reads = new Set<string>();
    const term = bind(parse(compute, label), columns, reads, explain);
    compiled = { column: checked(cast(term, spec?.type ?? term.column.type)), reads, isCallback: false };
  } else {
    throw invalidArgument(
      `The formula of ${describeValue(name)}`,
      'a string, an expr, a function or { type, compute }',
      compute,
    );
  }
  return spec?.nullable === false ? { ...compiled, column: refuseNulls(compiled.column, label) } : compiled;
}

function isText(formula: unknown): formula is string | Expr {
  return typeof formula === 'string' || isExpr(formula);
}

function ownerOf(label: string, rows: Rows | undefined): Owner {
  return (key) => {
    if (key === undefined) return label;
    const position = rows?.find(key) ?? -1;
    return position < 0 ? `${label}, row key ${key}` : `${label}, row ${position}`;
  };
}

/** A promise would count as true, whatever it came to. */
function verdictOf(result: unknown, label: Owner): boolean {
  if (!isPromise(result)) return Boolean(result);
  // Nobody else has it, so its failure would end the process in place of this error.
  result.then(undefined, () => {});
  throw new TickframeError(
    'INVALID_VALUE',
    `${label()}: the callback gave a promise, but must give its answer at once`,
  );
}

function checkSynchronous(callback: unknown, label: Owner): void {
  if (Object.prototype.toString.call(callback) !== '[object AsyncFunction]') return;
  throw new TickframeError('INVALID_ARGUMENT', `${label()}: a callback cannot be async`);
}

function fromCallback(
  type: ColumnType | undefined,
  callback: RowCallback,
  columns: Columns,
  label: Owner,
  explain?: ExplainUnknown,
): CompiledFormula {
  const column = new CallbackColumn(type, callback, new Map(columns), label, explain);
  return { column, reads: column.reads, isCallback: true };
}

/** Throws now what a constant part of the formula would throw for every row. */
function checked(column: ColumnSource): ColumnSource {
  const failure = failureOf(column);
  if (failure !== undefined) throw failure;
  return column;
}

function refuseNulls(column: ColumnSource, label: Owner): ColumnSource {
  const kernel: Kernel = ([chunk], out, keys) => {
    const index = chunk.nulls?.subarray(0, chunk.size).indexOf(1) ?? -1;
    if (index >= 0) {
      const problem = `the formula gave null, but the type is '${column.type}!'`;
      throw new TickframeError('INVALID_VALUE', `${label(keys.at(index))}: ${problem}`);
    }
    out.copyFrom(chunk);
  };
  return new KernelColumn(column.type, [column], kernel, {
    throws: true,
    words: ([chunk]) => (chunk.nulls ? null : chunk),
  });
}
