import type { ColumnSource } from '@tickframe/column-source';
import { COLUMN_TYPES, type ColumnType } from '@tickframe/values';
import { describeValue, suggest } from '@tickframe/values/internal';
import { FormulaError, type Spot } from '../syntax/spot.js';
import { type Term, typeError } from '../term.js';
import { cast } from '../typing/casts.js';
import { bin } from './bin.js';
import { calendarField } from './calendar.js';
import { abs, extreme, inexact, isNotANumber, rounded } from './numbers.js';
import { textFunction } from './text.js';

type Build = (terms: readonly Term[], name: string, spot: Spot) => ColumnSource;

const FUNCTIONS: readonly [names: readonly string[], least: number, most: number, build: Build][] = [
  [['abs'], 1, 1, abs],
  [['sqrt', 'exp', 'log'], 1, 1, inexact],
  [['floor', 'ceil', 'round'], 1, 2, rounded],
  [['min', 'max'], 2, Infinity, extreme],
  [['isNaN'], 1, 1, isNotANumber],
  [['lower', 'upper', 'length'], 1, 1, textFunction],
  [['contains', 'startsWith', 'endsWith'], 2, 2, textFunction],
  [['bin'], 2, 3, bin],
  [['year', 'month', 'day', 'hour', 'minute', 'weekday'], 1, 2, calendarField],
  [COLUMN_TYPES, 1, 1, ([value], type, spot) => cast(value, type as ColumnType, spot)],
];

/** Functions of other query languages. The nearest spelling would mislead: `isNaN` is no test for null. */
const FOREIGN: readonly [names: RegExp, hint: string][] = [
  [/^(is_?)?(not_?)?(null|na)$/i, 'To test for null, write X == null or X != null.'],
  [/^(coalesce|ifnull|fillna)$/i, 'To replace null, write X ?? 0.'],
  [/^(sum|avg|mean|count)$/i, 'A formula sees one row. To combine rows, use aggBy or updateBy.'],
  [/^(now|today)$/i, 'A formula cannot read the clock. Bind a Date with expr, or join a timeTable.'],
];

/** What builds a call of the function `name` with `count` arguments. */
export function functionNamed(name: string, count: number, spot: Spot): Build {
  const found = FUNCTIONS.find(([names]) => names.includes(name));
  if (found === undefined) {
    const hint =
      FOREIGN.find(([names]) => names.test(name))?.[1] ??
      suggest(
        name,
        FUNCTIONS.flatMap(([names]) => names),
      );
    throw new FormulaError('FORMULA_SYNTAX', `Unknown function ${describeValue(name)}. ${hint}`, spot);
  }
  const [, least, most, build] = found;
  if (count >= least && count <= most) return build;
  const range = least === most ? least : `${least} or ${most === Infinity ? 'more' : most}`;
  throw typeError(`${name} takes ${range} argument${most > 1 ? 's' : ''}, but has ${count}.`, spot);
}
