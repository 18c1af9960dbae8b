import { readFileSync } from 'node:fs';
import { runInNewContext } from 'node:vm';
import { RowSet, ShiftList } from '@tickframe/rowset';
import { table } from '@tickframe/table';
import { describe, expect, test } from 'vitest';
import { decodeBatch, decodeData, decodeUpdate, encodeBatch, encodeData, encodeUpdate } from '../src/index.js';

const CELLS = {
  bool: [true, null, false, true],
  int8: [-128, 127, null, 0],
  int16: [-32768, null, 32767, 0],
  int32: [null, -(2 ** 31), 2 ** 31 - 1, 0],
  int64: [-(2n ** 63n), 2n ** 63n - 1n, null, 0n],
  float32: [0.5, -Infinity, null, -0],
  float64: [0.1, Infinity, -0, null],
  decimal: ['1.5', '1.5', null, '-12345678901234567890.01'],
  string: ['\ufeffé😀', '', null, 'lone \ud800'],
  timestamp: [new Date(0), new Date(-8.64e15), null, new Date(1.7e12)],
  timestampNs: [1n, null, -1n, 1_700_000_000_000_000_001n],
  list: [[], [1, 'a', null, [2n, new Date(5)]], null, [true]],
};
const every = table(CELLS, { schema: Object.fromEntries(Object.keys(CELLS).map((type) => [type, type])) });
const UPDATE = {
  removed: RowSet.of(7, 2 ** 40),
  shifts: ShiftList.from([{ first: 10, last: 2 ** 50, delta: -2 }]),
  added: RowSet.of(0, 3),
  modified: RowSet.of(1),
  modifiedColumns: new Set(['int8', 'string']),
};
const DATA = { a: [null, undefined, true, false, 300, -0, 1.5, -(10n ** 30n)], é: new Date(1), b: Uint8Array.of(1) };
const golden = (name) => new Uint8Array(readFileSync(new URL(`fixtures/${name}-v1.bin`, import.meta.url)));
const failure = (code) => expect.objectContaining({ code });

describe('version 1', () => {
  test('a batch of every type', () => {
    const read = decodeBatch(golden('batch'));
    expect(read.columns).toEqual(every.columns);
    expect(read.toColumns()).toEqual(CELLS);
    expect(encodeBatch(every)).toEqual(golden('batch'));
  });

  test('an update', () => {
    const read = decodeUpdate(golden('update'));
    for (const part of ['removed', 'shifts', 'added', 'modified', 'modifiedColumns']) {
      expect([...read[part]]).toEqual([...UPDATE[part]]);
    }
    expect(read.addedRows.toRows()).toEqual(every.toRows({ keys: [0, 3] }));
    expect(read.modifiedRows.toRows()).toEqual([{ int8: 127, string: '' }]);
    expect(encodeUpdate(every, UPDATE)).toEqual(golden('update'));
  });

  test('plain data', () => {
    expect(decodeData(golden('data'))).toStrictEqual(DATA);
    expect(encodeData(DATA)).toEqual(golden('data'));
  });
});

test.each([0, 1, 255, 256, 65_535, 65_536])('text with %i distinct values', (distinct) => {
  const Text = Array.from({ length: 3 * distinct + 9 }, (_, i) =>
    distinct === 0 || i === 4 ? null : `${i % distinct}`,
  );
  const read = decodeBatch(encodeBatch(table({ Text }, { schema: { Text: 'string' } })));
  expect(read.toColumns().Text).toEqual(Text);
});

test('takes some rows and columns, and reads from any offset', () => {
  const bytes = encodeBatch(every, { keys: RowSet.of(1, 2), columns: ['float64', 'bool'] });
  const offset = Buffer.concat([Buffer.of(0), bytes]).subarray(1);
  expect(decodeBatch(offset).toColumns()).toEqual({ float64: [Infinity, -0], bool: [null, false] });
  expect(decodeBatch(encodeBatch(every, { keys: RowSet.empty() })).columns).toEqual(every.columns);
  expect(() => encodeBatch(every, { keys: RowSet.of(4) })).toThrow(failure('MISSING_KEY'));
});

test('refuses what it cannot encode', () => {
  const loop = [];
  loop.push(loop);
  expect(() => encodeBatch(table({ A: [{}] }))).toThrow(/"A" holds objects/);
  expect(() => encodeData([() => 1])).toThrow(failure('UNSUPPORTED'));
  expect(() => encodeData(loop)).toThrow(failure('LIMIT_EXCEEDED'));
});

test('a field named __proto__ stays a field', () => {
  expect(Object.keys(decodeData(encodeData(JSON.parse('{"__proto__":{"a":1}}'))))).toEqual(['__proto__']);
});

describe.each([
  ['batch', (bytes) => decodeBatch(bytes).toRows()],
  ['update', (bytes) => decodeUpdate(bytes).addedRows.toRows()],
  ['data', decodeData],
])('a damaged %s', (name, read) => {
  const bytes = golden(name);

  test('is refused when it is too short, too long or of a later version', () => {
    for (let end = 0; end < bytes.length; end++) {
      expect(() => read(bytes.subarray(0, end))).toThrow(failure('MALFORMED_INPUT'));
    }
    expect(() => read(Uint8Array.of(...bytes, 0))).toThrow(failure('MALFORMED_INPUT'));
    expect(() => read(bytes.with(3, 2))).toThrow(failure('UNSUPPORTED'));
  });

  test('is read or refused, whichever byte changes', () => {
    const codes = new Set();
    for (let at = 4; at < bytes.length; at++) {
      for (const byte of [0, 2, 127, 255]) {
        try {
          read(bytes.with(at, byte));
        } catch (error) {
          codes.add(error.code);
        }
      }
    }
    expect([...codes]).toEqual(['MALFORMED_INPUT']);
  });
});

test('a row count that no bytes stand behind is refused', () => {
  const vast = [0x54, 0x46, 0x42, 1, 255, 255, 255, 255, 127];
  expect(() => decodeBatch(Uint8Array.of(...vast, 0))).toThrow(/rows but no columns/);
  for (let type = 0; type < 12; type++) {
    expect(() => decodeBatch(Uint8Array.of(...vast, 1, 2, 65, type, 0, 0, 0))).toThrow(/cut short/);
  }
});

test('data that another realm made travels like our own', () => {
  const foreign = runInNewContext('({ At: new Date(0), Bytes: Uint8Array.of(1) })');
  expect(decodeData(encodeData(foreign))).toEqual({ At: new Date(0), Bytes: Uint8Array.of(1) });
});
