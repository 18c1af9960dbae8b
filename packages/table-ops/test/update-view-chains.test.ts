import { chunkPool } from '@tickframe/chunk';
import { workCounters } from '@tickframe/column-source';
import { table } from '@tickframe/table';
import { sort, updateView, where } from '@tickframe/table-ops';
import { checkLive, Random } from '@tickframe/testkit';
import { expect, test } from 'vitest';

const ROWS = 64;
const numbers = Array.from({ length: ROWS }, (_, i) => i);
const source = () =>
  table(
    { I: numbers, A: numbers, N: numbers.map(BigInt), T: numbers.map((i) => i % 3 === 0) },
    { schema: { I: 'int32', A: 'float64', N: 'int64', T: 'bool' } },
  );
const chain = (t, depth, step) => (depth === 0 ? t : step(chain(t, depth - 1, step), depth));
const view = (formulas) => (t, level) => updateView(t, typeof formulas === 'function' ? formulas(level) : formulas);
const cells = (t, name) => t.toRows({ columns: [name] }).map((row) => row[name]);

function cellsReadBy(action) {
  const before = workCounters.cellsRead;
  action();
  return workCounters.cellsRead - before;
}

/** A step, the column that it computes, and that column's value in row `i` after `depth` steps. */
const CHAINS = {
  'a sum': [view({ A: 'A + A' }), 'A', (i, depth) => i * 2 ** depth],
  'a diamond': [view({ B: 'A * 3', C: '-A', A: 'B + C' }), 'A', (i, depth) => i * 2 ** depth],
  'a diamond of callbacks': [
    view({ B: (r) => r.A * 3, C: (r) => -r.A, A: (r) => r.B + r.C }),
    'A',
    (i, depth) => i * 2 ** depth,
  ],
  'sums between sorts': [
    (t) => sort(updateView(t, { A: 'A + A' }), { I: 'desc' }),
    'A',
    (i, depth) => (ROWS - 1 - i) * 2 ** depth,
  ],
  'guards that split the rows': [view({ N: 'N % 2 == 0 ? N + 1 : N + 1' }), 'N', (i, depth) => BigInt(i + depth)],
  'guards that overlap': [
    view((level) => ({
      N: `(I != ${level} ? N + 1 : 0) + (I != ${level + 1} ? N * 0 : 0) + (I == ${level} ? N + 1 : 0)`,
    })),
    'N',
    (i, depth) => BigInt(i + depth),
  ],
  logic: [view({ T: 'T && T || T' }), 'T', (i) => i % 3 === 0],
};

test.each(Object.entries(CHAINS))('the cost of a read is linear in the depth: %s', (_, [step, name, expected]) => {
  const costs = [5, 10].map((depth) => {
    const result = chain(source(), depth, step);
    return cellsReadBy(() => cells(result, name));
  });
  expect(costs[0]).toBeGreaterThan(0);
  expect(costs[1]).toBeLessThanOrEqual(2.5 * costs[0]);
  const deep = chain(source(), 50, step);
  const lent = chunkPool.outstanding;
  expect(cells(deep, name)).toEqual(numbers.map((i) => expected(i, 50)));
  expect(chunkPool.outstanding).toBe(lent);
});

test('a filter on a chain of conditions shares its parts too', () => {
  const [shallow, deep] = [6, 12].map((depth) => {
    const result = chain(source(), depth, view({ T: 'T && T || T' }));
    return cellsReadBy(() => expect(cells(where(result, 'T'), 'I')).toEqual(numbers.filter((i) => i % 3 === 0)));
  });
  expect(deep).toBe(shallow);
});

test('a shared column is computed once in each row that reaches it, and in no other', () => {
  const seen = [];
  const result = updateView(source(), {
    B: (r) => (seen.push(r.I), r.I),
    C: '(I % 2 == 0 ? B : 0) + (I % 3 == 0 ? (I < 30 ? B : 0) : 0)',
  });
  const uses = (i) => Number(i % 2 === 0) + Number(i % 3 === 0 && i < 30);
  expect(cells(result, 'C')).toEqual(numbers.map((i) => i * uses(i)));
  expect(seen.sort((a, b) => a - b)).toEqual(numbers.filter(uses));
});

test('an error in a shared column comes only from a row that reaches it', () => {
  const t = updateView(source(), { R: '100 % (N - 7)' });
  expect(where(t, 'I != 7 && R > 0 || I > 7 && R == 0').size).toBeGreaterThan(0);
  expect(() => where(t, 'I != 7 && R > 0 || I > 6 && R == 0')).toThrow(/Column "?'?R.*row 7/);
});

test('a callback that catches an error from a shared column can read on', () => {
  const orElse = (r) => {
    try {
      return r.Bad;
    } catch {
      return r.B;
    }
  };
  const result = updateView(source(), {
    B: 'A * 2',
    Bad: 'I < 9 ? B + float64(1 % (N - 7)) : 0',
    C: orElse,
    D: 'I % 2 == 1 ? C + B : -1',
  });
  expect(cells(result, 'D')).toEqual(numbers.map((i) => (i % 2 === 1 ? 4 * i : -1)));
});

test('a chain may be a thousand deep', () => {
  expect(cells(chain(source(), 1000, view({ A: 'max(A, A)' })), 'A')).toEqual(numbers);
});

/** Formulas on earlier columns, of which the text ones and the int64 ones are guarded, each with what it means. */
function randomSteps(random) {
  const add = (a, b) => (a === null || b === null ? null : (a + b) % 1000n);
  const steps = [
    ['N0', 'int64(I)', (r) => (r.I === null ? null : BigInt(r.I))],
    ['S0', 'K', (r) => r.K],
  ];
  for (let level = 1; level <= 6; level++) {
    const [a, b, c, s, u] = [...'NNNSS'].map((kind) => kind + random.below(level));
    const isEven = (r) => r[a] !== null && r[a] % 2n === 0n;
    const number = random.pick([
      [`(${a} + ${b}) % 1000`, (r) => add(r[a], r[b])],
      [`${a} % 2 == 0 ? ${b} : (${c} + 1) % 1000`, (r) => (isEven(r) ? r[b] : add(r[c], 1n))],
      [`J > 0 ? ${a} ?? ${b} : ${c} ?? 5`, (r) => (r.J > 0 ? (r[a] ?? r[b]) : (r[c] ?? 5n))],
      [`${a} != 0 && 99 % ${a} == 0 ? ${b} : ${c}`, (r) => (r[a] && 99n % r[a] === 0n ? r[b] : r[c])],
      [{ type: 'int64', compute: (r) => r[a] ?? r[b] }, (r) => r[a] ?? r[b]],
    ]);
    const text = random.pick([
      [`J > 0 ? ${s} : ${u} ?? ${s}`, (r) => (r.J > 0 ? r[s] : (r[u] ?? r[s]))],
      [`${a} % 2 == 0 ? ${s} : ${u}`, (r) => (isEven(r) ? r[s] : r[u])],
    ]);
    steps.push([`N${level}`, ...number], [`S${level}`, ...text]);
  }
  return steps;
}

test.each([1, 2, 3, 4, 5, 6])('random webs of formulas follow a live table, previous values included: %i', (seed) => {
  const steps = randomSteps(new Random(seed));
  const formulas = steps.map(([name, formula]) => [name, formula]);
  checkLive({
    sources: [{ schema: { K: 'string', I: 'int32', J: 'int32' } }],
    seeds: [seed],
    modes: ['static', 'edited', 'shifted'],
    cycles: 10,
    // Below a sort, the source's columns are shared as well.
    query: (t) => updateView(seed % 2 === 0 ? t : sort(t, ['J']), formulas),
    anyOrder: true,
    expected: (rows) => rows.map((row) => steps.reduce((r, [name, , rule]) => ({ ...r, [name]: rule(r) }), row)),
  });
});
