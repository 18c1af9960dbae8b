import { Writable } from 'node:stream';
import {
  readArrow,
  readCsv,
  readJson,
  readParquet,
  table,
  writeArrow,
  writeCsv,
  writeJson,
  writeParquet,
} from 'tickframe';
import { readTable, writeTable } from 'tickframe/node';
import { expect, test } from 'vitest';

const t = table({ K: ['a', 'b'], X: [1, 2] });
const sink = () => new Writable({ write: (_piece, _encoding, done) => done() });

const expectRefusal = (call, message) =>
  expect((async () => call())()).rejects.toMatchObject({
    code: 'INVALID_ARGUMENT',
    message: expect.stringContaining(message),
  });

test.each([
  [() => readCsv('A\n1', { headers: false }), 'readCsv has no option "headers". Did you mean "header"?'],
  [() => readCsv('A\n1', { A: 'string' }), 'readCsv has no option "A"'],
  [() => readCsv('A;B\n1;2', ';'), 'The options of readCsv must be an object'],
  [() => readJson('[]', { rowKey: 'data' }), 'Did you mean "rowsKey"?'],
  [() => readArrow(writeArrow(t), { columns: ['K'] }), 'readArrow has no option "columns"'],
  [() => readParquet(writeParquet(t), { shema: {} }), 'Did you mean "schema"?'],
  [() => readTable('t.csv', { fromat: 'tsv' }), 'Did you mean "format"?'],
  [() => writeCsv(t, 'out.csv'), 'The options of writeCsv must be an object'],
  [() => writeCsv(t, { delimeter: ';' }), 'Did you mean "delimiter"?'],
  [() => writeJson(t, { line: true }), 'Did you mean "lines"?'],
  [() => writeArrow(t, 'out.arrow'), 'The options of writeArrow must be an object'],
  [() => writeParquet(t, { compression: 'zstd' }), 'writeParquet has no option "compression"'],
  [() => writeTable(t, sink(), { format: 'csv', headers: false }), 'Did you mean "header"?'],
  [() => writeTable('out.csv', t), 'The first argument of writeTable must be a table, got "out.csv"'],
])('%s is refused', (call, message) => expectRefusal(call, message));

test('the options of another format are let through', async () => {
  expect((await readParquet(writeParquet(t), { delimiter: ';', rowsKey: 'data' })).toRows()).toEqual(t.toRows());
  for (const format of ['csv', 'tsv', 'json', 'jsonl', 'arrow', 'parquet']) {
    await expect(writeTable(t, sink(), { format, header: false, rowGroupSize: 1 })).resolves.toBeUndefined();
  }
});

test.each([
  [() => readCsv('trades.csv'), 'For a path, use readTable'],
  [() => readCsv('C:\\My data\\TRADES.TSV.gz'), 'For a path, use readTable'],
  [() => readJson('./data/trades.jsonl'), 'For a path, use readTable'],
  [() => readArrow('trades.arrow'), 'For a path, use readTable'],
  [() => readParquet('data/trades.parquet'), 'For a path, use readTable'],
  [() => readCsv(new Response('A\n1')), 'give its body'],
  [() => readCsv(Promise.resolve('A\n1')), 'await it first'],
  [() => writeCsv(readCsv('A\n1')), 'await it first'],
])('%s is told what to give instead', (call, message) => expectRefusal(call, message));

test('contents that hold the name of a file are read', async () => {
  expect((await readCsv('File\ntrades.csv')).toRows()).toEqual([{ File: 'trades.csv' }]);
  expect((await readCsv('trades.csv\n', { header: false })).toRows()).toEqual([{ Column1: 'trades.csv' }]);
  expect((await readCsv('1,a.csv', { header: false })).toRows()).toEqual([{ Column1: 1, Column2: 'a.csv' }]);
});
