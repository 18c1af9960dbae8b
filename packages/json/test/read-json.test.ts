import { Readable } from 'node:stream';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { readJson, readJsonBatches } from '../src/index.js';
import { inPieces, read } from './reading.js';

async function column(cells, options?) {
  const t = await readJson(cells.map((cell) => `{"a":${cell}}`).join('\n'), options);
  return [t.columns[0].type, t.toRows().map(({ a }) => a)];
}

describe('inference', () => {
  it.each([
    [['1', 'null', '-2147483648'], 'int32', [1, null, -2147483648]],
    [['1', '2147483648'], 'int64', [1n, 2147483648n]],
    [['1', '9007199254740993'], 'int64', [1n, 9007199254740993n]],
    [['1', '9223372036854775808'], 'decimal', ['1', '9223372036854775808']],
    [['1', '2.0', '-0.0', '1e3', '0.30000000000000004'], 'float64', [1, 2, -0, 1000, 0.30000000000000004]],
    [['0.10000000000000001'], 'float64', [0.1]],
    [['0.5', '9007199254740993'], 'decimal', ['0.5', '9007199254740993']],
    [['1e-7', '0.1234567890123456789'], 'decimal', ['0.0000001', '0.1234567890123456789']],
    [['1e400'], 'decimal', [`1${'0'.repeat(400)}`]],
    [['1e-99999', '1'], 'string', ['1e-99999', '1']],
    [['1', 'NaN', '"-Infinity"'], 'float64', [1, NaN, -Infinity]],
    [['true', 'false'], 'bool', [true, false]],
    [['"007"', '"1"', '"\\u00e9\\n"'], 'string', ['007', '1', 'é\n']],
    [['1776', '"Alien"', 'true'], 'string', ['1776', 'Alien', 'true']],
    [['"1970-01-02"', '"1970-01-01T01:00+01:00"'], 'timestamp', [new Date(864e5), new Date(0)]],
    [['"1970-01-01"', '"1970-01-01T00:00:00.000001Z"'], 'timestampNs', [0n, 1000n]],
    [['"2024-01-01"', '"2024-02-30"'], 'string', ['2024-01-01', '2024-02-30']],
    [['[9007199254740993, 0.1234567890123456789]', '[]'], 'list', [[9007199254740993n, '0.1234567890123456789'], []]],
    [['{"b":[1]}', '2', '"x"'], 'object', [{ b: [1] }, 2, 'x']],
    [['null'], 'string', [null]],
  ])('reads %j as %s', async (cells, type, values) => {
    expect(await column(cells)).toEqual([type, values]);
  });

  it('looks at the whole column', async () => {
    const [type, values] = await column([...Array(5000).fill('1'), '1.5']);
    expect([type, values.at(-1)]).toEqual(['float64', 1.5]);
  });

  it('warns of the value that made a column text', async () => {
    const warnings = [];
    const onWarning = (message) => warnings.push(message);
    await column(['"x"', 'null'], { onWarning });
    await column(['1', '1.5', '"n/a"'], { onWarning });
    expect(warnings).toEqual([expect.stringMatching(/^line 3, column "a": .* read as text/)]);
  });

  it('follows a schema, or names the line that does not fit', async () => {
    expect(await column(['"12"', '3.0'], { schema: { a: 'int8' } })).toEqual(['int8', [12, 3]]);
    expect(await column(['5'], { schema: { a: 'timestamp' } })).toEqual(['timestamp', [new Date(5)]]);
    expect(await column(['[1, 2]'], { schema: { a: 'string' } })).toEqual(['string', ['[1,2]']]);
    await expect(column(['1', '1.5'], { schema: { a: 'int32' }, name: 'f.json' })).rejects.toThrow(
      'f.json, line 2, column "a": 1.5 is not a valid int32',
    );
    await expect(column(['1', 'null'], { schema: { a: 'int32!' } })).rejects.toThrow(/line 2.*null/);
    await expect(column(['1'], { schema: { b: 'int32' } })).rejects.toMatchObject({ code: 'UNKNOWN_COLUMN' });
  });
});

describe('layout', () => {
  const rows = [
    { a: 12.5, b: 'é"😀', c: null },
    { a: null, b: null, c: [{ d: true }] },
    { a: -3, b: 'x', c: null },
  ];
  const objects = ['{"a": 12.5,\r\n "b": "é\\"😀"}', '{"c":[{"d":true}]}', '{"b":"x","\\u0061":-3}'];

  it.each([`\ufeff[\n${objects.join(' ,\n')}\n]\n`, objects.join('\n\n')])('reads any split of %j', async (text) => {
    for (let size = 1; size < 30; size++) expect((await readJson(inPieces(text, size))).toRows()).toEqual(rows);
    expect((await readJson(gzipSync(text))).toRows()).toEqual(rows);
  });

  it('reads a row that spans many pieces', async () => {
    const a = 'x'.repeat(100_000);
    expect((await readJson(inPieces(JSON.stringify([{ a }, { a: 'y' }]), 999))).toRows()).toEqual([{ a }, { a: 'y' }]);
  });

  it('gives an empty input the columns of its schema', async () => {
    const t = await readJson('[ ]', { schema: { a: 'int8' } });
    expect([t.size, t.columns[0].type]).toEqual([0, 'int8']);
  });

  it('drops columns, and keeps __proto__ as a key', async () => {
    const [row] = (await readJson('{"a":1,"b":{"__proto__":{"x":1}}}', { dropColumns: ['a'] })).toRows();
    expect(JSON.stringify(row)).toBe('{"b":{"__proto__":{"x":1}}}');
  });

  it('gives a table for each piece that completes rows', async () => {
    const long = 'x'.repeat(9000);
    async function* pieces() {
      yield* ['{"a":1}\n{"a', '":null,"b":"', long, '"}\n', '{"a":2.5}'];
    }
    const batches = [];
    for await (const t of readJsonBatches(pieces())) batches.push([t.columns[0].type, t.toRows()]);
    expect(batches).toEqual([
      ['int32', [{ a: 1 }]],
      ['int32', [{ a: null, b: long }]],
      ['float64', [{ a: 2.5, b: null }]],
    ]);
  });
});

describe('repeated keys', () => {
  it('keep their last value, with a warning for each key', async () => {
    const line = '{"a":1,"b":{"c":1,"c":2},"a":"x","d":1,"d":null}\n';
    const { rows, types, warnings } = await read(line + line);
    expect(rows).toEqual([JSON.parse(line), JSON.parse(line)]);
    expect(types).toEqual({ a: 'string', b: 'object', d: 'string' });
    expect(warnings).toEqual(['c', 'a', 'd'].map((key) => expect.stringContaining(`The key "${key}" appears twice`)));
  });
});

describe('text among times', () => {
  const DAY = new Date('2024-03-14');

  it.each([
    [['"2024-03-14T00:00:00Z"', '""'], 'timestamp', [DAY, null]],
    [['" "', '"14 Mar 2024"', 'null'], 'timestamp', [null, DAY, null]],
    [['""', '"1970-01-01T00:00:00.000001Z"'], 'timestampNs', [null, 1000n]],
    [['""', '" "'], 'string', ['', ' ']],
    [['""', '"x"'], 'string', ['', 'x']],
  ])('reads %j as %s', async (cells, type, values) => {
    expect(await column(cells)).toEqual([type, values]);
  });

  it('is null under a schema when it is blank, or says that there is no time', async () => {
    const cells = ['"14.03.2024"', '""', '"N/A"', '"NaT"'];
    expect(await column(cells, { schema: { a: 'timestamp' } })).toEqual(['timestamp', [DAY, null, null, null]]);
    expect(await column(['1', '""'], { schema: { a: 'int8' } })).toEqual(['int8', [1, null]]);
    await expect(column(cells, { schema: { a: 'timestamp!' } })).rejects.toThrow(/line 2.*null/);
    await expect(column(['"soon"'], { schema: { a: 'timestamp' } })).rejects.toThrow('not a valid timestamp');
  });

  it('is pointed out when it makes the column text', async () => {
    const warnings = [];
    const [type] = await column(['"2024-03-14"', '"N/A"'], { onWarning: (message) => warnings.push(message) });
    expect([type, warnings]).toEqual(['string', [expect.stringMatching(/^line 2.*"N.A" is not a time.*--schema/)]]);
  });

  it('is null in a batch of its own, and does not keep later batches from being times', async () => {
    const values = [];
    const lines = ['{"a":""}\n', '{"a":"14 Mar 2024"}\n', '{"a":""}\n'];
    for await (const t of readJsonBatches(Readable.from(lines))) values.push(t.toRows()[0].a);
    expect(values).toEqual(['', DAY, null]);
  });
});

describe('bad input', () => {
  it.each([
    ['[{"a":1},\n{"a":', 'line 2, offset 10: The file is cut short: it ends in the row'],
    ['[{"a":1}', 'line 1, offset 8: The file is cut short: it ends before the "]"'],
    ['[{"a":1},]', 'Expected an object for a row, but found "]"'],
    ['[1]', 'Expected an object for a row'],
    ['a,b', 'Expected an array of objects'],
    ['{"a":"x\n{"a":1}', 'line 1, offset 5: Text has no closing quote'],
    ['{"a":1\n{"a":1}', 'line 2, offset 7: Expected "," or "}"'],
    ['{"a":007}', '"007" is not a JSON value'],
    ['{"a":1.}', '"1." is not a JSON value'],
    ['{"a":"\\q"}', 'invalid escape'],
  ])('refuses %j', async (text, message) => {
    const error = await readJson(inPieces(text, 3), { name: 'f.json' }).catch((thrown) => thrown);
    expect(error).toMatchObject({ code: 'MALFORMED_INPUT', message: expect.stringContaining(message) });
    expect(error.message).toMatch(/^f\.json, line/);
  });

  it.each([
    [' \n', 'The file is empty'],
    ['[{"a":1},\n]', 'no comma after the last item'],
    ['{"a":1, }', 'no comma after the last item'],
    ['```json\n[]', 'no Markdown code fences'],
    ['// note\n[]', 'no comments'],
    ["{'a':1}", 'no single quotes'],
  ])('names the cause for %j', async (text, cause) => {
    await expect(readJson(text)).rejects.toThrow(cause);
  });

  it('has limits', async () => {
    const nested = (depth) => `{"a":${'['.repeat(depth)}${']'.repeat(depth)}}`;
    const wide = JSON.stringify(Object.fromEntries(Array.from({ length: 16_385 }, (_, i) => [i, 0])));
    expect((await readJson(nested(64))).size).toBe(1);
    for (const text of [nested(65), wide, `{"a":"${'x'.repeat(2 ** 24)}"}`, `{"a":${'1'.repeat(10_001)}}`]) {
      await expect(readJson(text)).rejects.toMatchObject({ code: 'LIMIT_EXCEEDED' });
    }
  });
});

describe('rows under a key', () => {
  const PAGE = '{"meta": {"data": [0]}, "data": [{"a": 1}, {"a": 2, "data": 3}], "next": null}';

  it.each([1, 7, 1000])('are read from pages in pieces of %i', async (size) => {
    const t = await readJson(inPieces(`${PAGE}\n{"data": []}\n{"data": [{"a": 4}]}`, size), { rowsKey: 'data' });
    expect(t.toRows().map(({ a }) => a)).toEqual([1, 2, 4]);
  });

  it('are pointed out when the file is read as one row', async () => {
    const warnings = [];
    for (const text of [PAGE, `[${PAGE}]`]) await readJson(text, { onWarning: (message) => warnings.push(message) });
    expect(warnings).toEqual([expect.stringContaining('under "data". Set rowsKey (--rows-key)')]);
  });

  it.each([
    ['{"date": []}', 'no key "data". Did you mean "date"?'],
    ['{"data": 1}', 'Expected an array of rows under "data"'],
    ['[{"a": 1}]', 'Expected an object with the key "data"'],
    ['{"data": [], "data": []}', 'appears twice'],
    ['{"data": [{"a": 1}]', 'cut short: it ends before the "}"'],
  ])('are not found in %s', async (text, message) => {
    await expect(readJson(text, { rowsKey: 'data' })).rejects.toThrow(message);
  });
});

describe('dates in other spellings', () => {
  const MARCH_4 = new Date('1990-03-04');

  it.each([
    [['"Mar 04 1990"']],
    [['"1990/03/04"', 'null']],
    [['"04.03.1990"', '"23.11.1985"']],
    [['"3/4/1990"', '"11/23/1985"']],
  ])('are read from %j', async (cells) => {
    const [type, [first]] = await column(cells);
    expect([type, first]).toEqual(['timestamp', MARCH_4]);
  });

  it('are never guessed', async () => {
    const warnings = [];
    const cells = ['"04/03/1990"'];
    expect(await column(cells, { onWarning: (message) => warnings.push(message) })).toEqual(['string', ['04/03/1990']]);
    expect(warnings).toEqual([expect.stringMatching(/^line 1, column "a": "04.03.1990" could be.*--date-order/)]);
    await expect(column(cells, { schema: { a: 'timestamp' } })).rejects.toMatchObject({ code: 'AMBIGUOUS_INPUT' });
    expect(await column(cells, { dateOrder: 'dmy' })).toEqual(['timestamp', [MARCH_4]]);
  });

  it('leave versions, and dates among other text, as they are', async () => {
    expect(await column(['"20.11.12"'])).toEqual(['string', ['20.11.12']]);
    expect(await column(['"4 Mar 1990"', '"soon"'])).toEqual(['string', ['4 Mar 1990', 'soon']]);
  });

  it('keep the order that an earlier batch proved', async () => {
    const dates = [];
    for await (const t of readJsonBatches(inPieces('{"a":"23/11/1985"}\n{"a":"04/03/1990"}\n', 19))) {
      dates.push(t.toRows()[0].a);
    }
    expect(dates).toEqual([new Date('1985-11-23'), MARCH_4]);
  });
});
