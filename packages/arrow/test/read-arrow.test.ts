import { readFileSync } from 'node:fs';
import * as arrow from '@uwdata/flechette';
import { expect, it } from 'vitest';
import { readArrow, writeArrow } from '../src/index.js';

const fixture = (name) => readFileSync(new URL(`fixtures/${name}.arrow`, import.meta.url));
const ipcOf = (values, type) =>
  arrow.tableToIPC(arrow.tableFromColumns({ a: arrow.columnFromArray(values, type, { maxBatchRows: 2 }) }), {});

it.each(['lz4', 'zstd'])("reads Polars' %s, and leaves no codec behind", async (name) => {
  const rows = Array.from({ length: 300 }, (_, n) => ({ n, k: n % 7 ? `k${n % 5}` : null, x: n / 4, t: `text ${n}` }));
  expect((await readArrow(fixture(`polars-${name}`))).toRows()).toEqual(rows);
  expect(arrow.getCompressionCodec(arrow.CompressionType.ZSTD)).toBeNull();
});

it("reads pandas' zstd, whose columns have 64 bits", async () => {
  const lasting = (nanos) => ({ s: nanos, ms: nanos, us: nanos, ns: nanos, at: new Date('2024-01-02T03:04:05.678Z') });
  expect((await readArrow(fixture('pandas-zstd'))).toRows()).toEqual([
    { ...lasting(3_000_000_000n), count: 3n, price: 172.53, sym: 'A', note: 'é', cost: '1.25' },
    { ...lasting(null), count: 4n, price: null, sym: null, note: '', cost: null },
    { ...lasting(-172_800_000_000_000n), count: 5n, price: 99.91, sym: 'A', note: null, cost: '-3' },
  ]);
});

it('reads bytes as text where a schema asks for it', async () => {
  const bytes = ipcOf([new TextEncoder().encode('Zoë'), null], arrow.binary());
  expect((await readArrow(bytes, { schema: { a: 'string' } })).toRows()).toEqual([{ a: 'Zoë' }, { a: null }]);
});

it.each(['stream', 'file'])('refuses a big-endian %s', async (form) => {
  // A schema with no fields, whose endianness is 1. It is the header of a message, or the second field of a footer.
  const schema = '0800080004000000 08000000 01000000';
  const hex = {
    stream: `ffffffff2c000000 10000000 0a000c000a0009000400 0000 0c000000 10000000 00010400 ${schema}`,
    file: `4152524f57310000 0c000000 0800080000000400 08000000 0c000000 ${schema} 24000000 4152524f5731`,
  }[form];
  const refusal = await readArrow(Buffer.from(hex.replaceAll(' ', ''), 'hex')).catch((error) => error);
  expect([refusal.code, refusal.message]).toEqual(['UNSUPPORTED', expect.stringContaining('Big-endian')]);
});

it('reads the types of apache-arrow, across two batches', async () => {
  const expected = {
    b: [true, null],
    u8: [255, null],
    u32: [2n ** 32n - 1n, null],
    u64: ['18446744073709551615', null],
    i64: [-(2n ** 63n), null],
    f16: [1.5, null],
    s: ['é😀', null],
    ls: ['x', null],
    dict: ['a', null],
    dd: [new Date('1969-12-31'), null],
    dm: [new Date('2024-01-02'), null],
    ts: [new Date(-1000), new Date(5000)],
    tus: [-1000n, 5000n],
    tns: [1704164645123456789n, 5n],
    t: ['01:01:01', null],
    dur: [5_000_000n, null],
    dec: ['-1.5', '0.07'],
    l: [[1, null], null],
    fl: [[1, 2], null],
    st: [{ a: 1, b: 'x' }, null],
    bin: [Uint8Array.of(0, 255), null],
    nul: [null, null],
  };
  const rowAt = (i) => Object.fromEntries(Object.entries(expected).map(([name, values]) => [name, values[i]]));
  expect((await readArrow(fixture('arrow-js'))).toRows()).toEqual([0, 1, 1].map(rowAt));
});

it("reads Polars' types", async () => {
  const [values, nulls] = (await readArrow(fixture('polars-types'))).toRows();
  expect(values).toEqual({
    b: true,
    i8: -128,
    u8: 255,
    u16: 65535,
    u32: 4294967295n,
    u64: '18446744073709551615',
    small: 7n,
    i64: -9223372036854775807n,
    f32: 1.5,
    d4: '-1.5',
    d18: '123456789012.345678',
    d38: '-12345678901234567890123456.000000000001',
    s: 'é😀',
    date: new Date('1969-12-31'),
    ms: new Date('2024-01-02T03:04:05.678Z'),
    us: -1000n,
    ns: 1704164645123456789n,
    time: '09:30:00.25',
    bytes: Uint8Array.of(0, 255),
    list: [[1, null], [], null],
    struct: { 'a.b': '1.25', c: [{ d: 'x' }, null] },
  });
  expect(new Set(Object.values(nulls))).toEqual(new Set([null]));
});

it.each([
  ['uint64', arrow.uint64(), [1n, null, 2n ** 63n], 'decimal', ['1', null, '9223372036854775808']],
  ['float16', arrow.float16(), [1.5, null, -2], 'float32'],
  ['decimal256', arrow.decimal256(70, 2), [-(10n ** 60n), 5n], 'decimal', [`-1${'0'.repeat(58)}`, '0.05']],
  ['seconds', arrow.timestamp(0), [-1n, null], 'timestamp', [new Date(-1000), null]],
  ['microseconds', arrow.timestamp(2), [1000n, null, 1n], 'timestampNs', [1_000_000n, null, 1000n]],
  ['whole nanoseconds', arrow.timestamp(3), [1704164645123000000n], 'timestamp', [new Date(1704164645123)]],
  ['date64', arrow.dateMillisecond(), [new Date(864e5)], 'timestamp'],
  ['time32', arrow.timeSecond(), [0, 36_000], 'string', ['00:00:00', '10:00:00']],
  ['duration', arrow.duration(1), [-2n], 'int64', [-2_000_000n]],
  ['null', arrow.nullType(), [null, null, null], 'string'],
  ['dictionary of text', arrow.dictionary(arrow.utf8()), ['x', null, 'y', 'x'], 'string'],
  ['dictionary of numbers', arrow.dictionary(arrow.float64()), [1.5, null, 2, 1.5], 'float64'],
  ['runs', arrow.runEndEncoded(arrow.int32(), arrow.utf8()), ['x', 'x', null, 'y'], 'string'],
  ['fixed list', arrow.fixedSizeList(arrow.int8(), 2), [[1, 2], null, [3, null]], 'list'],
  ['list of times', arrow.list(arrow.timestamp(3)), [[0n], null, [1n]], 'list'],
  ['union', arrow.union(1, [arrow.int8(), arrow.utf8()], [3, 5], (v) => (v === 'x' ? 5 : 3)), [1, 'x', 2], 'object'],
])('reads %s across batches', async (_, arrowType, written, type, values = written) => {
  const t = await readArrow(ipcOf(written, arrowType));
  expect([t.columns[0].type, t.toRows().map(({ a }) => a)]).toEqual([type, values]);
});

it('names a type that it cannot hold, which can be left out', async () => {
  const bytes = ipcOf([1], arrow.interval(0));
  await expect(readArrow(bytes, { name: 'f' })).rejects.toThrow(/^f, column "a": .* Interval type. Set dropColumns/);
  expect((await readArrow(bytes, { dropColumns: ['a'] })).columns).toEqual([]);
});

it.each([
  [
    'a dictionary',
    arrow.dictionary(arrow.utf8()),
    Array.from({ length: 77 }, (_, i) => `k${i}`).concat('k0'),
    'MALFORMED_INPUT',
  ],
  ['a list of empty structs', arrow.list(arrow.struct([])), [new Array(77).fill({})], 'LIMIT_EXCEEDED'],
])('refuses a vast length in %s', async (_, type, values, code) => {
  const bytes = Buffer.from(arrow.tableToIPC(arrow.tableFromColumns({ a: arrow.columnFromArray(values, type) }), {}));
  const length = Buffer.from(BigInt64Array.of(77n).buffer);
  for (let at; (at = bytes.indexOf(length)) >= 0;) bytes[at + 3] = 0x7f;
  await expect(readArrow(bytes)).rejects.toMatchObject({ code });
  expect(arrow.columnFromArray(['x']).cache()).toEqual(['x']);
});

it('limits nesting', async () => {
  const nested = (depth) => (depth === 0 ? arrow.int8() : arrow.list(nested(depth - 1)));
  expect((await readArrow(ipcOf([null], nested(64)))).size).toBe(1);
  await expect(readArrow(ipcOf([null], nested(65)))).rejects.toMatchObject({ code: 'LIMIT_EXCEEDED' });
});

it.each(['file', 'stream'])('refuses a %s that is cut or goes on', async (format) => {
  const bytes = writeArrow(await readArrow(fixture('polars-lz4')), { format });
  const cuts = [0, 3, 100, bytes.length - 100, bytes.length - 2].map((length) => bytes.subarray(0, length));
  for (const input of [...cuts, new Blob([bytes, bytes.subarray(0, 64)]), 'a,b\n1,2\n3,4\n']) {
    await expect(readArrow(input, { name: 'f' })).rejects.toThrow(/^f, offset \d+: /);
  }
});
