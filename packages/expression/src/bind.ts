import type { ColumnSource } from '@tickframe/column-source';
import { isNumeric } from '@tickframe/values';
import { unknownColumn } from '@tickframe/values/internal';
import { functionNamed } from './functions/call.js';
import { arithmetic, type ArithmeticOperator } from './operators/arithmetic.js';
import { coalesce, conditional } from './operators/choice.js';
import type { ComparisonOperator } from './operators/comparison-kernels.js';
import { comparison } from './operators/comparison.js';
import { logic, not } from './operators/logic.js';
import { membership } from './operators/membership.js';
import type { Syntax } from './syntax/parser.js';
import { FormulaError, type Spot } from './syntax/spot.js';
import { columnOf, type Term } from './term.js';
import { numberTerm, valueTerm } from './typing/literals.js';

/** Gives a better error for an unknown column, where the caller knows why it is missing. */
export type ExplainUnknown = (column: string) => Error | undefined;

/** Checks a parsed formula against columns and builds its kernels. The names that it reads are added to `reads`. */
export function bind(
  syntax: Syntax,
  columns: ReadonlyMap<string, ColumnSource>,
  reads: Set<string>,
  explain?: ExplainUnknown,
): Term {
  const { spot } = syntax;
  if (syntax.kind === 'number') return numberTerm(syntax.digits, spot);
  if (syntax.kind === 'value') return valueTerm(syntax.value, spot);
  const { name } = syntax;
  if (syntax.kind === 'column') {
    const column = columns.get(name);
    if (column === undefined)
      throw explain?.(name) ?? new FormulaError('UNKNOWN_COLUMN', unknownColumn(name, columns.keys()).message, spot);
    reads.add(name);
    return { column, spot, name };
  }
  const build = syntax.kind === 'call' ? functionNamed(name, syntax.operands.length, spot) : null;
  const terms = syntax.operands.map((operand) => bind(operand, columns, reads, explain));
  return build === null ? operate(name, terms, spot) : { column: build(terms, name, spot), spot };
}

function operate(name: string, terms: Term[], spot: Spot): Term {
  const [left, right] = terms;
  switch (name) {
    case 'unary !':
      return not(left, spot);
    case 'unary -':
    case 'unary +':
      columnOf(left, name.slice(-1), 'float64', isNumeric);
      return arithmetic('*', left, valueTerm(name === 'unary -' ? -1 : 1, spot), spot);
    case '&&':
    case '||':
      return logic(name, left, right, spot);
    case '??':
      return coalesce(left, right, spot);
    case '?:':
      return conditional(left, right, terms[2], spot);
    case 'in':
      return membership(left, terms.slice(1), spot);
  }
  return /^[=!<>]/.test(name)
    ? comparison(name as ComparisonOperator, left, right, spot)
    : arithmetic(name as ArithmeticOperator, left, right, spot);
}
