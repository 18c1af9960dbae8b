import { readFileSync } from 'node:fs';
import { table } from '@tickframe/table';
import { expect, it } from 'vitest';
import { readJson, writeJson } from '../src/index.js';

const columns = {
  bool: [true, null],
  int8: [-128, null],
  int16: [32767, null],
  int32: [null, -1],
  int64: [2n ** 63n - 1n, null],
  float32: [0.1, -Infinity],
  float64: [-0, NaN],
  decimal: ['12345678901234567890.123456789', null],
  string: ['\x1b\x9b"\ud800', ''],
  timestamp: [new Date(-8.64e15), null],
  timestampNs: [-1n, null],
  list: [[1.5, null, 2n ** 60n], []],
  object: [{ a: [{ b: 'x' }] }, null],
};
const schema = Object.fromEntries(Object.keys(columns).map((type) => [type, type]));
const sample = table(columns, { schema });

it.each([false, true])('round-trips every type, with lines: %s', async (lines) => {
  expect((await readJson(writeJson(sample, { lines }), { schema })).toRows()).toEqual(sample.toRows());
});

it('writes and reads the golden file', async () => {
  const golden = readFileSync(new URL('fixtures/every-type.json', import.meta.url), 'utf8');
  // The file has the float32 with every digit of a float64, which must still read as the same value.
  expect(writeJson(sample)).toBe(golden.replace('0.10000000149011612', '0.1'));
  expect((await readJson(golden, { schema })).toRows()).toEqual(sample.toRows());
});

it('writes a float32 with the fewest digits that give it back', () => {
  const t = table({ a: Float32Array.of(132.04, -0, 1e-7, NaN) });
  expect(writeJson(t, { lines: true })).toBe('{"a":132.04}\n{"a":-0.0}\n{"a":1e-7}\n{"a":"NaN"}\n');
  const nested = table({ a: [{ b: Float32Array.of(0.1) }] });
  expect(writeJson(nested, { lines: true })).toBe('{"a":{"b":[0.1]}}\n');
});

it('writes valid JSON for no rows and for many', () => {
  for (const length of [0, 10_000]) {
    const t = table({ a: Int32Array.from({ length }, (_, i) => i) });
    expect(JSON.parse(writeJson(t))).toEqual(t.toRows());
  }
});

it('keeps what JSON.stringify would drop, or refuses it', () => {
  const write = (a) => writeJson(table({ a: [a] }, { schema: { a: 'object' } }), { lines: true });
  expect(write(new Map([[1, new Set([Uint8Array.of(2)])]]))).toBe('{"a":{"1":[[2]]}}\n');
  const cycle = { self: null };
  cycle.self = cycle;
  for (const value of [cycle, { f() {} }, /x/]) expect(() => write(value)).toThrow('Column "a" cannot be written');
});
