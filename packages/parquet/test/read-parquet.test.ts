import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { afterEach, expect, it, vi } from 'vitest';
import { readParquet, readParquetBatches } from '../src/index.js';

const fixture = (name) => readFileSync(new URL(`fixtures/${name}.parquet`, import.meta.url));
const COUNTED = Array.from({ length: 300 }, (_, n) => ({ n, k: n % 7 ? `k${n % 5}` : null, x: n / 4, t: `text ${n}` }));

afterEach(() => vi.unstubAllGlobals());

it.each(
  ['gzip', 'zstd', 'brotli', 'lz4_raw', 'uncompressed', 'v2'].map((name) => `duckdb-${name}`).concat('polars-snappy'),
)('reads %s without WebAssembly', async (name) => {
  vi.stubGlobal('WebAssembly', undefined);
  expect((await readParquet(fixture(name))).toRows()).toEqual(COUNTED);
});

it("reads DuckDB's types", async () => {
  const expected = {
    b: ['bool', true],
    i8: ['int8', -128],
    u8: ['int16', 255],
    u16: ['int32', 65535],
    u32: ['int64', 4294967295n],
    u64: ['decimal', '18446744073709551615'],
    small: ['int64', 7n],
    i64: ['int64', -9223372036854775807n],
    f32: ['float32', 1.5],
    d4: ['decimal', '-1.5'],
    d18: ['decimal', '123456789012.345678'],
    d38: ['decimal', '-12345678901234567890123456.000000000001'],
    s: ['string', 'é😀'],
    date: ['timestamp', new Date('1969-12-31')],
    ms: ['timestamp', new Date('2024-01-02T03:04:05.678Z')],
    us: ['timestampNs', -1000n],
    ns: ['timestampNs', 1704164645123456789n],
    far: ['string', '9999-12-31T23:59:59.999999000Z'],
    time: ['string', '09:30:00.25'],
    id: ['string', '00112233-4455-6677-8899-aabbccddeeff'],
    bytes: ['object', Uint8Array.of(0, 255)],
    list: ['list', [[1, null], [], null]],
    struct: ['object', { 'a.b': '1.25', c: [{ d: 'x' }, null] }],
    map: [
      'object',
      new Map([
        [1, 'x'],
        [2, null],
      ]),
    ],
  };
  const t = await readParquet(fixture('duckdb-types'), { dropColumns: ['gap'] });
  const [values, nulls] = t.toRows();
  expect(Object.fromEntries(t.columns.map(({ name, type }) => [name, [type, values[name]]]))).toEqual(expected);
  expect(new Set(Object.values(nulls))).toEqual(new Set([null]));
});

it("reads DuckDB's deltas over the whole range of each integer type", async () => {
  expect((await readParquet(fixture('duckdb-deltas'))).toRows()).toEqual(
    Array.from({ length: 300 }, (_, i) => ({
      u32: BigInt(2 ** 32 - 1 - 7 * i),
      rising: BigInt(14_000_000 * i),
      u64: String(2n ** 64n - 1n - BigInt(i)),
      i32: 2 ** 31 - 1 - 14_000_000 * i,
      swing: i % 2 ? 2 ** 31 - 1 - i : i - 2 ** 31,
      u16: 65_535 - i,
    })),
  );
});

it('names a type that it cannot hold', async () => {
  await expect(readParquet(fixture('duckdb-types'), { name: 'f' })).rejects.toThrow(
    /^f, column "gap": No column type holds Parquet's INTERVAL type. Set dropColumns/,
  );
});

it('widens a column for a value in a later row group', async () => {
  const rows = (await readParquet(fixture('duckdb-groups'))).toRows();
  expect([rows.length, rows[1], rows[4000], rows[4099]]).toEqual([
    4100,
    { u: '1', t: 1_000_000n, far: '1970-01-01T00:00:00.000Z', l: [1n] },
    { u: '18446744073709551615', t: 1000n, far: '9999-12-31T23:59:59.999999000Z', l: [0n] },
    { u: '1', t: 1_000_000n, far: '1970-01-01T00:00:00.000Z', l: [1n] },
  ]);
});

it('reads a row group at a time', async () => {
  const batches = [];
  for await (const t of readParquetBatches(new Blob([fixture('duckdb-groups')]), { schema: { t: 'timestampNs' } })) {
    batches.push([t.size, t.columns.find(({ name }) => name === 't').type]);
  }
  expect(batches).toEqual([2048, 2048, 4].map((size) => [size, 'timestampNs']));
});

it('reads streams and gzip', async () => {
  const bytes = fixture('duckdb-zstd');
  for (const input of [new Blob([bytes]).stream(), gzipSync(bytes)]) {
    expect((await readParquet(input)).toRows()).toEqual(COUNTED);
  }
});

it('follows a schema', async () => {
  const read = (schema) => readParquet(fixture('duckdb-zstd'), { schema });
  expect((await read({ n: 'int64!', x: 'decimal' })).toRows()[1]).toMatchObject({ n: 1n, x: '0.25' });
  await expect(read({ n: 'int8' })).rejects.toThrow(/column "n".*128, of type int32, is not a valid int8/);
  await expect(read({ k: 'string!' })).rejects.toThrow('column "k": Row 1 is null');
});

it.each(['pandas', 'polars', 'fastparquet'])('reads the durations of %s as nanoseconds', async (writer) => {
  const { count, ...durations } = (await readParquet(fixture(`${writer}-durations`))).toColumns();
  expect([[...count], Object.keys(durations).slice(-3)]).toEqual([
    [3n, 4n, 5n],
    ['ms', 'us', 'ns'],
  ]);
  for (const values of Object.values(durations)) expect(values).toEqual([3_000_000_000n, null, -172_800_000_000_000n]);
});

it('reads durations inside structs and lists, and those beyond 292 years', async () => {
  expect((await readParquet(fixture('pyarrow-durations'))).toRows()).toEqual([
    { lap: { n: 7n, times: [5_000_000n, null] }, age: '10000000000000000000' },
  ]);
});

it('passes over metadata that it cannot parse', async () => {
  const kvMetadata = [
    { key: 'ARROW:schema', value: '/////wgAAAA=' },
    { key: 'pandas', value: '{' },
  ];
  const bytes = parquetWriteBuffer({ kvMetadata, columnData: [{ name: 'a', data: [5n] }] });
  expect((await readParquet(bytes)).toRows()).toEqual([{ a: 5n }]);
});

it('reads plain bytes as text where a schema asks for another type', async () => {
  const read = async (values, a) => {
    const data = values.map((value) => value && new Uint8Array(Buffer.from(value)));
    const bytes = parquetWriteBuffer({ columnData: [{ name: 'a', type: 'BYTE_ARRAY', data }] });
    return (await readParquet(bytes, { schema: { a } })).toRows().map((row) => row.a);
  };
  expect(await read(['Zoë', null], 'string')).toEqual(['Zoë', null]);
  expect(await read(['12'], 'int32')).toEqual([12]);
  expect(await read(['2024-01-02'], 'timestamp')).toEqual([new Date('2024-01-02')]);
  expect(await read([[255]], 'object')).toEqual([Uint8Array.of(255)]);
  await expect(read([[255]], 'string')).rejects.toThrow('Bytes that are not UTF-8 text are not a valid string');
});

it('trusts the row groups when the footer counts 0 rows, and no other wrong count', async () => {
  const withCount = (count) => {
    const bytes = Buffer.from(parquetWriteBuffer({ columnData: [{ name: 'a', data: [7, 8, 9] }] }));
    // The count, doubled, comes just before the list of one row group.
    bytes[bytes.indexOf(Buffer.from([0x16, 6, 0x19, 0x1c])) + 1] = 2 * count;
    return bytes;
  };
  expect((await readParquet(withCount(0))).toRows()).toEqual([{ a: 7 }, { a: 8 }, { a: 9 }]);
  await expect(readParquet(withCount(4))).rejects.toThrow('its row groups have 3 of its 4 rows');
});

it('limits nesting', async () => {
  const groups = Array.from({ length: 66 }, () => ({ name: 'a', repetition_type: 'OPTIONAL', num_children: 1 }));
  const schema = [...groups, { name: 'a', repetition_type: 'OPTIONAL', type: 'INT32' }];
  const bytes = parquetWriteBuffer({ schema, columnData: [{ name: 'a', data: [null] }] });
  await expect(readParquet(bytes)).rejects.toMatchObject({ code: 'LIMIT_EXCEEDED' });
});

it('refuses a cut file, with its name and an offset', async () => {
  const bytes = fixture('duckdb-zstd');
  for (const length of [0, 3, 4, 9, 500, bytes.length - 1]) {
    await expect(readParquet(bytes.subarray(0, length), { name: 'f' })).rejects.toThrow(/^f, offset \d+: /);
  }
});
