import { type ColumnSource, ConstantColumn } from '@tickframe/column-source';
import { typeOfValue, unknownColumn } from '@tickframe/values';
import { arithmetic, type ArithmeticOperator } from './operators/arithmetic.js';
import { comparison, type ComparisonOperator } from './operators/comparison.js';
import { logic, not } from './operators/logic.js';
import type { Syntax } from './syntax/parser.js';
import { FormulaError, type Spot } from './syntax/spot.js';
import type { Term } from './term.js';

/** Checks a parsed formula against columns and builds its kernels. The names that it reads are added to `reads`. */
export function bind(syntax: Syntax, columns: ReadonlyMap<string, ColumnSource>, reads: Set<string>): Term {
  const { spot } = syntax;
  switch (syntax.kind) {
    case 'number': {
      const digits = syntax.digits.replace(/n$/, '');
      return { column: new ConstantColumn('float64', Number(digits)), spot, digits };
    }
    case 'value': {
      const type = syntax.value === null ? 'float64' : typeOfValue(syntax.value);
      return { column: new ConstantColumn(type, syntax.value), spot };
    }
    case 'column': {
      const column = columns.get(syntax.name);
      if (column === undefined)
        throw new FormulaError('UNKNOWN_COLUMN', unknownColumn(syntax.name, columns.keys()).message, spot);
      reads.add(syntax.name);
      return { column, spot };
    }
    case 'call':
      throw new FormulaError('FORMULA_SYNTAX', `Unknown function "${syntax.name}".`, spot);
    case 'operator': {
      const terms = syntax.operands.map((operand) => bind(operand, columns, reads));
      const term = { column: operate(syntax.name, terms, spot), spot };
      const [tested] = syntax.operands;
      if (tested.kind !== 'column' || !/^[=!]=$/.test(syntax.name)) return term;
      const [{ column }, { column: wanted }] = terms;
      if (!(wanted instanceof ConstantColumn) || wanted.type !== column.type || Number.isNaN(wanted.stored))
        return term;
      return { ...term, match: { column: tested.name, values: [wanted.get(0)], invert: syntax.name === '!=' } };
    }
  }
}

function operate(name: string, [left, right]: Term[], spot: Spot): ColumnSource {
  if (name === 'unary !') return not(left);
  if (name === 'unary -' || name === 'unary +') {
    return arithmetic('*', left, { column: new ConstantColumn('float64', name === 'unary -' ? -1 : 1), spot }, spot);
  }
  if (name === '&&' || name === '||') return logic(name, left, right);
  if (/^[-+*/%]/.test(name)) return arithmetic(name as ArithmeticOperator, left, right, spot);
  if (/^[=!<>]/.test(name)) return comparison(name as ComparisonOperator, left, right, spot);
  throw new FormulaError('UNSUPPORTED', `The operator ${name} is not supported.`, spot);
}
