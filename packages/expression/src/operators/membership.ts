import { decimalWord, grown, int64ToDoubles } from '@tickframe/chunk/internal';
import { laneOf } from '@tickframe/column-source';
import type { ColumnType } from '@tickframe/values';
import { type FastKernel, mapRows } from '../evaluation/map-rows.js';
import { FormulaError, type Spot } from '../syntax/spot.js';
import { constantOf, type Term } from '../term.js';
import { beside, orderOf, storedAs } from '../typing/by-value.js';
import { comparison, matchOf, mayBeMalformed } from './comparison.js';
import { logic } from './logic.js';

/** Up to this many numbers, a pass over the chunk for each is faster than a `Set`. */
const FEW = 8;
/** Items that cannot go in a `Set` are tried one by one for every row. */
const MAX_VARYING_ITEMS = 1000;

/** `x in [a, b]` is `x == a || x == b`. */
export function membership(tested: Term, items: readonly Term[], spot: Spot): Term {
  const { type } = tested.column;
  const fitsSet = (item: Term): boolean => constantOf(item) !== undefined && !mayBeMalformed(type, item.column.type);
  const isConstant = constantOf(tested) !== undefined;
  const choices = isConstant ? items : items.map((item) => beside(item, type));
  if (isConstant ? items.length === 0 : choices.every(fitsSet)) return amongConstants(tested, choices, spot);
  if (isConstant)
    return anyOf(
      choices.map((item) => comparison('==', tested, item, spot)),
      spot,
    );
  if (choices.length > MAX_VARYING_ITEMS) {
    throw new FormulaError('LIMIT_EXCEEDED', `A list that is not constant may have ${MAX_VARYING_ITEMS} items.`, spot);
  }
  // One rule rather than a comparison for each item, so that the tested value is computed once.
  const orders = choices.map((item) => orderOf(type, item.column.type, item.spot));
  const rule = (value: unknown, ...values: unknown[]): boolean =>
    values.some((item, i) => (value === null || item === null ? value === item : orders[i](value, item) === 0));
  const inputs = [tested, ...choices].map(({ column }) => column);
  return { column: mapRows('bool', inputs, rule, { seesNull: true, spot }), spot };
}

function anyOf(tests: readonly Term[], spot: Spot): Term {
  if (tests.length === 1) return { column: tests[0].column, spot };
  const middle = tests.length >> 1;
  return logic('||', anyOf(tests.slice(0, middle), spot), anyOf(tests.slice(middle), spot), spot);
}

function amongConstants(tested: Term, items: readonly Term[], spot: Spot): Term {
  const { type } = tested.column;
  const set = new Set(items.map((item) => storedAs(item, type)));
  set.delete(undefined);
  const options = { seesNull: true, fast: amongNumbers(type, set) };
  const column = mapRows('bool', [tested.column], (value: unknown) => set.has(value), options);
  return { column, spot, match: matchOf(tested, [...set], false) };
}

/** A kernel that tests doubles, if the values are numbers and each has a double to itself. */
function amongNumbers(type: ColumnType, stored: ReadonlySet<unknown>): FastKernel | undefined {
  const lane = type === 'decimal' ? 'float64' : laneOf(type);
  if (lane !== 'float64' && lane !== 'int64') return undefined;
  // A decimal that has no word becomes NaN, and equals no word.
  const numbers = [...stored].flatMap((value) =>
    value === null ? [] : typeof value === 'string' ? decimalWord(value) : Number(value),
  );
  if (lane === 'int64' && !numbers.every(Number.isSafeInteger)) return undefined;
  const set = new Set(numbers);
  let doubles = new Float64Array(0);
  return ([chunk], out) => {
    const { nulls, size } = chunk;
    if (chunk.lane === 'object') return false;
    if (chunk.lane === 'int64') int64ToDoubles(chunk, (doubles = grown(doubles, size)), size);
    const values = chunk.lane === 'int64' ? doubles : chunk.float64;
    const found = out.fill(0).int32;
    if (numbers.length > FEW) for (let i = 0; i < size; i++) found[i] = +set.has(values[i]);
    else for (const number of numbers) for (let i = 0; i < size; i++) found[i] |= +(values[i] === number);
    if (nulls !== null)
      for (let i = 0, ifNull = +stored.has(null); i < size; i++) if (nulls[i] !== 0) found[i] = ifNull;
    return true;
  };
}
