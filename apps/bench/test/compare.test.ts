import { expect, test } from 'vitest';
import { differenceOf } from '../src/suites/compare.js';
import { contest } from '../src/suites/contest.js';

const RESULT = { origin: ['SFO', 'JFK', null], flights: [3, 5, 8], mean: [1.5, null, 0.25] };

test('results agree in any order of rows and columns, and with rounding', () => {
  const theirs = { mean: [0.25 + 1e-13, 1.5, null], flights: [8n, 3n, 5n], origin: [null, 'SFO', 'JFK'] };
  expect(differenceOf(RESULT, theirs)).toBeNull();
  expect(differenceOf({ x: [0, NaN, 2] }, { x: [NaN, 2 - 1e-15, 1e-14] })).toBeNull();
});

test('rounding does not pair the wrong rows', () => {
  const ours = { mean: [0.1 + 1e-15, 0.1], origin: ['A', 'B'] };
  expect(differenceOf(ours, { mean: [0.1 + 1e-15, 0.1], origin: ['B', 'A'] })).toBeNull();
});

test.each([
  ['a wrong fraction', { mean: [1.500001, null, 0.25] }, /mean: 1\.5 }.*mean: 1\.500001 }/],
  ['a wrong text', { origin: ['SFO', 'LGA', null] }, /JFK.*LGA/],
  ['zero for null', { mean: [1.5, 0, 0.25] }, /mean: null.*mean: 0 /],
  ['NaN for a number', { mean: [NaN, null, 0.25] }, /NaN/],
  ['values in the wrong rows', { flights: [5, 3, 8] }, /SFO.*JFK/],
  ['another column', { late: [1, 2, 3] }, /^columns/],
  ['a missing row', { origin: ['SFO', 'JFK'], flights: [3, 5], mean: [1.5, null] }, /3 rows against 2/],
])('%s is caught', (_, change, message) => {
  expect(differenceOf(RESULT, { ...RESULT, ...change })).toMatch(message);
});

test('repeated rows are counted', () => {
  expect(differenceOf({ x: [1, 1, 2] }, { x: [1, 2, 2] })).toBe('{ x: 1 } against { x: 2 }');
});

test('times and whole numbers have no tolerance', () => {
  expect(differenceOf({ t: [new Date(1e12)] }, { t: [new Date(1e12)] })).toBeNull();
  expect(differenceOf({ t: [new Date(1e12)] }, { t: [new Date(1e12 + 1)] })).toMatch(/against/);
  expect(differenceOf({ n: [2n ** 60n] }, { n: [2n ** 60n + 1n] })).toMatch(/against/);
});

test('two empty results prove nothing', () => {
  expect(differenceOf({ x: [] }, { x: [] })).toMatch(/nothing was checked/);
});

test('only a right answer gets a time', async () => {
  const giving = (x) => ({ run() {}, result: () => ({ x: [x] }) });
  const throwing = { ...giving(1), run: () => Promise.reject(new Error('overflow')) };
  expect(await contest({ tickframe: giving(1), duckdb: giving(1) })).toEqual({
    tickframe: expect.any(Number),
    duckdb: expect.any(Number),
  });
  expect(await contest({ tickframe: giving(2), duckdb: giving(1) })).toEqual({
    fault: 'DISAGREES: { x: 2 } against { x: 1 }',
  });
  expect(await contest({ tickframe: throwing, duckdb: giving(1) })).toEqual({ fault: 'FAILED: Error: overflow' });
});
