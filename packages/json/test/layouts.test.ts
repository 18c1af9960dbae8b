import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { readJson, readJsonBatches } from '../src/index.js';
import { inPieces, read } from './reading.js';

const pandas = JSON.parse(readFileSync(new URL('fixtures/pandas.json', import.meta.url), 'utf8'));
const ROWS = [
  { Sym: 'A', Px: 1.5, Time: new Date('2024-03-14') },
  { Sym: 'B', Px: null, Time: null },
  { Sym: null, Px: 2, Time: new Date('2024-03-15') },
];
const LABELLED = {
  filtered: [2, 0].map((index) => ({ index, ...ROWS[index] })),
  named: ROWS.map((row, i) => ({ index: 'xyz'[i], ...row })),
};

describe('what pandas writes', () => {
  it.each(['columns', 'index', 'split', 'table', 'records'])('is read as %s, told or not', async (orient) => {
    const types = { Sym: 'string', Px: 'float64', Time: 'timestamp' };
    for (const options of [{}, { orient }]) {
      expect(await read(pandas.counted[orient], options)).toEqual({ rows: ROWS, types, warnings: [] });
    }
    const spaced = JSON.stringify(JSON.parse(pandas.counted[orient]), null, 2);
    expect((await read(spaced)).rows).toEqual(ROWS);
    expect((await read(`{"a":{"b":${spaced}}}`, { rowsKey: 'a.b', orient })).rows).toEqual(ROWS);
  });

  it('is read as values', async () => {
    const { rows, warnings } = await read(pandas.counted.values);
    expect([rows.map(Object.values), warnings]).toEqual([ROWS.map(Object.values), []]);
  });

  describe.each(['filtered', 'named'])('with a %s index', (frame) => {
    it.each(['split', 'table'])('keeps the labels of %s', async (orient) => {
      expect(await read(pandas[frame][orient])).toMatchObject({ rows: LABELLED[frame], warnings: [] });
    });

    it.each(['columns', 'index'])('needs to be told of %s', async (orient) => {
      const text = pandas[frame][orient];
      expect(await read(text)).toMatchObject({
        rows: [JSON.parse(text)],
        warnings: [expect.stringMatching(/--orient/)],
      });
      expect(await read(text, { orient })).toMatchObject({ rows: LABELLED[frame], warnings: [] });
      expect((await read(text, { orient: 'records' })).warnings).toEqual([]);
    });
  });

  it.each([
    ['{"a":[1,2],"b":["x",null]}', { orient: 'columns' }, '[{"a":1,"b":"x"},{"a":2,"b":null}]'],
    ['{"s":"ok","a":[1]}', { orient: 'columns', dropColumns: ['s'] }, '[{"a":1}]'],
    ['{"a":[1],"a":[2]}\n{"a":[3]}', { orient: 'columns' }, '[{"a":1,"a_2":2},{"a":3,"a_2":null}]'],
    [
      '{"a":{"x":1,"y":2},"b":{"z":3,"x":4}}',
      { orient: 'columns', dropColumns: ['a'] },
      '[{"index":"x","b":4},{"index":"y","b":null},{"index":"z","b":3}]',
    ],
    ['{"index":{"5":1}}', { orient: 'columns' }, '[{"level_0":5,"index":1}]'],
    ['{"a":{"0":7},"b":{"0":8}}', { schema: { index: 'int8' } }, '[{"index":0,"a":7,"b":8}]'],
    ['{"0":{"a":7},"1":{"a":8}}', { dropColumns: ['index'] }, '[{"a":7},{"a":8}]'],
    [
      '{"86400000":{"a":1}}',
      { orient: 'index', schema: { index: 'timestamp' } },
      '[{"index":"1970-01-02T00:00:00.000Z","a":1}]',
    ],
    ['{"007":1,"8":2}', { orient: 'index' }, '[{"index":"007","Column1":1},{"index":"8","Column1":2}]'],
    ['[1,null]', { orient: 'records' }, '[{"Column1":1},{"Column1":null}]'],
    ['{"name":"q","index":[0,1],"data":[5,6]}', { orient: 'split' }, '[{"q":5},{"q":6}]'],
    ['{"data":[[1,2]],"ok":true,"columns":[{"name":"a"},["b",1]]}', { orient: 'split' }, '[{"a":1,"[\\"b\\",1]":2}]'],
    ['{"index":[0],"columns":["a","a"],"data":[[1,2]]}', { schema: { a_2: 'string' } }, '[{"a":1,"a_2":"2"}]'],
  ])('reads %s with %j', async (text, options, rows) => {
    expect(JSON.stringify((await read(text, options)).rows)).toBe(rows);
  });

  it('gives a column with no values its declared type', async () => {
    const text = '{"schema":{"fields":[{"name":"a","type":"number"},{"name":"b","type":"datetime"}]},"data":[]}';
    expect((await read(text)).types).toEqual({ a: 'float64', b: 'timestamp' });
  });

  it.each([
    ['{"a":[1,2],"b":[1]}', 'columns', 'The column "b" has 1 value, but "a" has 2'],
    ['{"a":[1],"s":"ok"}', 'columns', '"s" is not a column'],
    ['{"a":{"x":1,"y":2},"b":{"y":1,"y":2}}', 'columns', '"y" appears twice'],
    ['{"columns":["a"],"data":[[1,2]]}', 'split', 'This row has 2 cells, but the file has 1 column name'],
    ['{"columns":["a"],"index":[1,2],"data":[[1]]}', 'split', '"index" has 2 labels, but "data" has 1 row'],
    ['{"data":[[1]]}', 'split', 'no key "columns"'],
    ['{"schema":{},"data":[]}', 'table', 'a list of "fields"'],
    ['[{"a":1}]', 'index', 'Expected an object for the layout "index"'],
    ['[{"a":1}]', 'values', 'Expected an array for a row'],
    ['{"a":{"0":1},"b":{"0":', undefined, 'cut short'],
    ['[]', 'column', 'orient'],
  ])('refuses %s as %s', async (text, orient, message) => {
    await expect(readJson(text, { orient })).rejects.toThrow(message);
  });

  it('names the row of a bad value', async () => {
    await expect(readJson(pandas.counted.columns, { schema: { Sym: 'string!' } })).rejects.toThrow(
      'row 3, column "Sym"',
    );
  });
});

describe('an object that is a row', () => {
  it.each(['columns', 'index', 'split', 'table'])('stays one when another line follows %s', async (orient) => {
    const text = pandas.counted[orient];
    const { rows, warnings } = await read(`${text}\n${text}`);
    expect([rows, warnings]).toEqual([[JSON.parse(text), JSON.parse(text)], []]);
  });

  it('stays one when the schema says so', async () => {
    expect((await read(pandas.counted.columns, { schema: { Sym: 'object' } })).rows).toHaveLength(1);
  });

  it.each([
    '{"a":{"0":1,"1":2},"n":2}',
    '{"user":{"id":1},"context":{"ip":"x"}}',
    '{"name":"x","tags":["a","b"]}',
    '{"index":[1],"n":1}',
    '{"ctx":{}}',
  ])('is read from %s in silence', async (text) => {
    expect(await read(text)).toMatchObject({ rows: [JSON.parse(text)], warnings: [] });
  });

  it.each([
    ['{"a":[1,2],"b":[3,4]}', 'orient (--orient) to "columns"'],
    ['{"counts":{"0":5,"1":3}}', '--orient'],
    ['{"0":{"0":1,"1":2},"1":{"0":3,"1":4}}', '--orient'],
    ['{"a":{"0":1,"1":2},"b":{"0":3}}', '--orient'],
    ['{"0":5,"1":3}', 'orient (--orient) to "index"'],
    ['{"columns":["a"],"data":[[1]],"next":"x"}', 'orient (--orient) to "split"'],
    ['{"ok":true,"data":{"items":[{"a":1}]}}', 'under "data.items". Set rowsKey'],
    ['{"ok":true,"values":[[1,2]]}', 'under "values". Set rowsKey'],
    ['{"n":2,"hourly":{"t":[1,2],"v":[3,4]}}', 'under "hourly". Set rowsKey (--rows-key) to that key and orient'],
    ['{"meta":{"n":2},"days":{"a":{"v":1},"b":{"v":2}}}', 'under "days"'],
  ])('is read from %s with a warning', async (text, advice) => {
    expect(await read(text)).toMatchObject({ rows: [JSON.parse(text)], warnings: [expect.stringContaining(advice)] });
  });
});

describe('rows as arrays', () => {
  const NAMED = '[{"a":"x","b":1}]';

  it.each([
    ['[[1,"2.5"],[3,"4.5"]]', {}, '[{"Column1":1,"Column2":"2.5"},{"Column1":3,"Column2":"4.5"}]', null],
    ['[1,"x"]\n[2,"y"]\n', {}, '[{"Column1":1,"Column2":"x"},{"Column1":2,"Column2":"y"}]', null],
    ['[["1"],["2"]]', {}, '[{"Column1":"1"},{"Column1":"2"}]', null],
    ['[["a","b"],["x",1]]', {}, NAMED, 'read as column names'],
    ['["a","b"]\n["x",1]', { header: true }, NAMED, null],
    ['[["a"],["x"]]', {}, '[{"Column1":"a"},{"Column1":"x"}]', 'Set header to true'],
    ['[["a"],["x"]]', { header: true }, '[{"a":"x"}]', null],
    ['[["a"],["x"]]', { header: false }, '[{"Column1":"a"},{"Column1":"x"}]', null],
    ['[["a",2020],["x",1]]', { header: true }, '[{"2020":1,"a":"x"}]', 'not all text'],
    ['[[1],[2,3]]', {}, '[{"Column1":1,"Column2":null},{"Column1":2,"Column2":3}]', 'Missing cells'],
    ['{"v":[["a","b"],["x",1]]}', { rowsKey: 'v', header: true }, NAMED, null],
    ['[[{"a":1}],[{"a":2}]]', { orient: 'records' }, '[{"a":1},{"a":2}]', null],
    ['[1,2]', { orient: 'values' }, '[{"Column1":1,"Column2":2}]', null],
  ])('are read from %j with %j', async (text, options, expected, warning) => {
    const { rows, warnings } = await read(text, options);
    expect(JSON.stringify(rows)).toBe(expected);
    expect(warnings).toEqual(warning === null ? [] : [expect.stringContaining(warning)]);
  });

  it.each([
    ['[1,2]', 'one array of plain values. Set orient'],
    ['[[{"a":1}],[{"a":2}]]', 'arrays of objects. Set orient'],
    ['[[1],{"a":1}]', 'Expected an array for a row'],
    ['[{"a":1},[1]]', 'Expected an object for a row'],
    ['[["a"],[1,2]]', 'This row has 2 cells'],
  ])('are refused in %s', async (text, message) => {
    await expect(readJson(text)).rejects.toThrow(message);
  });
});

describe('rows down a path', () => {
  it.each([
    ['{"x":{"b":[0]},"a":{"c":1,"b":[{"v":1}]},"y":2}', 'a.b'],
    ['{"a":{"b":[{"v":1}]}}\n{"a":{"b":[]}}', ['a', 'b']],
    ['{"a":[{"b":[]},{"b":[{"v":1}]}]}', 'a.1.b'],
    ['[{"page":1},[{"v":1}]]', [1]],
    ['{"a":{"b.c":[{"v":1}]}}', 'a.b.c'],
    ['{"a.b":[{"v":2}],"a":{"b":[{"v":1}]}}', ['a', 'b']],
    // A key with dots in it comes before a path, wherever it stands.
    ['{"a.b":[{"v":1}],"a":{"b":[{"v":2}]}}', 'a.b'],
    ['{"a":{"b":[{"w":2}]},"a.b":[{"v":1}]}', 'a.b'],
    ['{"a":{"b":7},"a.b":[{"v":1}]}', 'a.b'],
    ['{"a.b":[]}\n{"a":{"b":7},"a.b":[{"v":1}]}', 'a.b'],
  ])('are read from %j by %j', async (text, rowsKey) => {
    expect(await read(text, { rowsKey })).toEqual({ rows: [{ v: 1 }], types: { v: 'int32' }, warnings: [] });
  });

  it.each([
    ['{"a":{"item":[]}}', 'a.items', '"a" has no key "items". Did you mean "item"?'],
    ['{"a":null}', 'a.b', '"a" has no key "b"'],
    ['{"a":{"b":{"c":[]}}}', 'a.b', 'but found an object. Set orient'],
    ['{"a":{"b":[{"v":1}', 'a.b', 'cut short'],
    ['{"a":{"b":[]}}\n{"c":1}', 'a.b', 'no key "a"'],
    ['{"a.b":{"c":[]},"a":{"b":{"c":[]}}}', 'a.b.c', 'Give it as a list of keys'],
    ['{}', [], 'rowsKey'],
  ])('are not found in %j by %j', async (text, rowsKey, message) => {
    for (const input of [text, inPieces(text, 1)]) await expect(readJson(input, { rowsKey })).rejects.toThrow(message);
  });

  it('come in batches as they arrive', async () => {
    const sizes = [];
    const pieces = inPieces('{"a":{"b":[{"v":1},{"v":2}]}}', 19);
    for await (const t of readJsonBatches(pieces, { rowsKey: ['a', 'b'] })) sizes.push(t.size);
    expect(sizes).toEqual([1, 1]);
  });
});
