import type { Chunk, WritableChunk } from '@tickframe/chunk';
import { laneOf } from '@tickframe/column-source';
import { mapChunks } from '../evaluation/kernel-column.js';
import { mapRows } from '../evaluation/map-rows.js';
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
  const numbers = laneOf(type) === 'float64' ? ([...set].filter((value) => value !== null) as number[]) : null;
  const column =
    numbers === null
      ? mapRows('bool', [tested.column], (value: unknown) => set.has(value), { seesNull: true })
      : mapChunks('bool', [tested.column], ([chunk], out) => findNumbers(chunk, numbers, set, out));
  return { column, spot, match: matchOf(tested, [...set], false) };
}

function findNumbers(chunk: Chunk, numbers: readonly number[], set: ReadonlySet<unknown>, out: WritableChunk): void {
  const { float64: values, nulls, size } = chunk;
  const found = out.fill(0).int32;
  if (numbers.length > FEW) for (let i = 0; i < size; i++) found[i] = +set.has(values[i]);
  else for (const number of numbers) for (let i = 0; i < size; i++) found[i] |= +(values[i] === number);
  if (nulls !== null) for (let i = 0, ifNull = +set.has(null); i < size; i++) if (nulls[i] !== 0) found[i] = ifNull;
}
