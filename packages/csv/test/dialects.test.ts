import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { readCsv } from '../src/index.js';
import { contentsOf, inPieces, warningsOf } from './reading.js';

const CLEAN = 'Id,Name,Price\n1,Zoë,1234.5\n2,Café €,\n3,NA,-0.25\n';
const EXPECTED = {
  columns: [
    { name: 'Id', type: 'int32' },
    { name: 'Name', type: 'string' },
    { name: 'Price', type: 'float64' },
  ],
  rows: [
    { Id: 1, Name: 'Zoë', Price: 1234.5 },
    { Id: 2, Name: 'Café €', Price: null },
    { Id: 3, Name: 'NA', Price: -0.25 },
  ],
};
const rowsOf = async (text, options?) => (await readCsv(text, options)).toRows();

describe('dialects', () => {
  it.each(
    Object.entries({
      clean: CLEAN,
      'a byte-order mark': `\ufeff${CLEAN}`,
      'UTF-16 with tabs': Buffer.from(`\ufeff${CLEAN.replaceAll(',', '\t')}`, 'utf16le'),
      'Windows-1252': Buffer.from(CLEAN.replace('€', '\x80'), 'latin1'),
      gzip: gzipSync(CLEAN),
      semicolons: CLEAN.replaceAll(',', ';'),
      bars: CLEAN.replaceAll(',', '|'),
      'a sep= line': `sep=:\r\n${CLEAN.replaceAll(',', ':')}`,
      CRLF: CLEAN.replaceAll('\n', '\r\n'),
      CR: CLEAN.replaceAll('\n', '\r'),
      'no last line end': CLEAN.trimEnd(),
      'empty rows': `\n${CLEAN.replaceAll('\n', '\n\n  \n,,\n')}`,
      'trailing separators': CLEAN.replaceAll('\n', ',,\n'),
      'trailing separators in the header alone': CLEAN.replace('\n', ',\n'),
      'trailing separators in the rows alone': CLEAN.replaceAll('\n', ',\n').replace(',\n', '\n'),
      spaces: CLEAN.replaceAll(',', ' , ').replaceAll('\n', ' \n'),
      'quotes everywhere': CLEAN.replace(/.+/g, (line) => `"${line.replaceAll(',', '", "')}"`),
      'a title': `Prices\n${CLEAN}`,
      'a title with a comma': `Prices, 2024\n${CLEAN}`,
      'more title lines than rows': `${'# A note\n'.repeat(5)}${CLEAN.replaceAll(',', ';')}`,
      'a padded title': `Prices,,\n,,\n${CLEAN}`,
      'export details': `Exported,2024-01-31\nBy,Ann\n\n${CLEAN}`,
      'decimal commas': CLEAN.replaceAll(',', ';').replace('1234.5', '1.234,5').replace('.25', ',25'),
      'thousands commas': CLEAN.replace('1234.5', '"1,234.5"'),
    }),
  )('reads the same table with %s', async (_, input) => {
    expect(contentsOf(await readCsv(input))).toEqual(EXPECTED);
    expect(contentsOf(await readCsv(inPieces(Buffer.from(input), () => 1)))).toEqual(EXPECTED);
  });

  it('keeps what is inside quotes', async () => {
    expect(await rowsOf('a,b\n" x ","1,\r\n""2"""\n"",5" disk\n')).toEqual([
      { a: ' x ', b: '1,\r\n"2"' },
      { a: '', b: '5" disk' },
    ]);
  });

  it('names every column once', async () => {
    const table = await readCsv('a,,a,__proto__,2024,\n1,2,3,4,5,6\n');
    expect(table.columns.map(({ name }) => name)).toEqual(['a', 'Column2', 'a_2', '__proto__', '2024', 'Column6']);
  });

  it('does not take a header with few names for a title', async () => {
    expect(await rowsOf(',a\nx,y\nz,w\n')).toHaveLength(2);
    expect(await rowsOf('a,,\n1,2,3\n4,5,6\n')).toHaveLength(2);
    expect(await rowsOf('a,b,\nx,y,z\nx,2,3\n')).toHaveLength(2);
    expect(await rowsOf('a,b,c\n1,,\n2,,\nx,y,z\n')).toHaveLength(3);
  });

  it('says when it skips a title, and can be told otherwise', async () => {
    expect(await warningsOf(`Prices\n\n${CLEAN}`)).toEqual([expect.stringMatching(/line 3: .*"Prices".*--skip-lines/)]);
    expect(await rowsOf('x,y\na,b\n1,2\n', { skipLines: 1 })).toEqual([{ a: 1, b: 2 }]);
    expect(await rowsOf('1,x\n', { header: false })).toEqual([{ Column1: 1, Column2: 'x' }]);
  });

  it('reads one column, no rows and no text', async () => {
    expect(await rowsOf('a\nx;y\nz\nw\n')).toEqual([{ a: 'x;y' }, { a: 'z' }, { a: 'w' }]);
    expect((await readCsv('a;b')).columns).toHaveLength(2);
    expect(contentsOf(await readCsv(''))).toEqual({ columns: [], rows: [] });
  });

  it('asks when two delimiters fit equally', async () => {
    await expect(readCsv('a,b;c\n1,2;3\n')).rejects.toThrow('--delimiter');
    expect(await rowsOf('a,b;c\n1,2;3\n', { delimiter: ';' })).toEqual([{ 'a,b': 1.2, c: 3 }]);
  });
});

describe('bad input', () => {
  it.each([
    ['a,b\n1,2\n\n"x\ny",3\n4', 'line 6: The row has 1 cell where 2'],
    ['a,b\r\n1,2\r\n3,4,5\r\n', 'line 3: The row has 3 cells where 2'],
    ['a,b\n1,2,3\n4,5\n', 'line 2: The row has 3 cells'],
    ['Name,Qty\nSmith, Ann,5\nJones, Bob,6\n', 'line 2: The row has 3 cells'],
    ['Rate\n1,428\n2,304\n', 'line 2: The row has 2 cells'],
    ['a,b\n1,2,3\n', 'line 2: The row has 3 cells'],
    ['a,b\n1,2,3,4\n5,6,7,8\n', 'line 2: The row has 4 cells'],
    ['a,b\n1,2,\n3,4,x\n5,6,\n', 'line 3: The row has 3 cells'],
    ['Sym,Amount\nA,1,234.50\nB,2,500.00\n', 'line 2: The row has 3 cells'],
    ['Name,Qty\nAnn,1\n\nSmith, Bob,2\n', 'line 4: The row has 3 cells'],
    [
      'Day,Qty,Note\n2024-03-14,1,x\n2024-0',
      'line 3: The row has 1 cell where 3 are expected: "2024-0". The file may be cut',
    ],
    ['Day,Qty\n14 Mar 2024,1\n15 Ma', 'line 3: The row has 1 cell'],
    ['Name,Qty\nAcme,1\nThe Long Name Of Some Fir', 'line 3: The row has 1 cell'],
    ['a\tb\n1\tx\n2\t"cut he', 'line 3: A quote opens'],
    ['"a"\t"b"\n1\t"Blue" period\n', 'line 2: A quoted cell goes on'],
    ['a,b\n1,"Blue" period\n', 'line 2: A quoted cell goes on'],
    ['a,b,c\n1,"x,5\n2,y,6\n3,z,7\n4,w,8"\n', 'line 2: A quoted cell starts in this row and takes in lines'],
    ['a,b\n1,2\nx,y,z\n1,2,3\n4,5,6\n', 'line 3: The row has 3 cells'],

    ['a,b\n1,2\n3,"x\n4,y\n', 'line 3: A quote opens here and never closes'],
    ['a,"b\n1,2\n', 'line 1: A quote opens'],
    ['a,b\n1,"x\n2,"y"\n', 'line 2: A quoted cell goes on after its closing quote, on line 3'],
  ])('refuses %j', async (text, message) => {
    const reading = readCsv(text, { name: 'f.csv' });
    await expect(reading).rejects.toMatchObject({ code: 'MALFORMED_INPUT' });
    await expect(reading).rejects.toThrow(`f.csv, ${message}`);
  });

  it('stops at its limits, even in endless input', async () => {
    async function* endless(start, filler) {
      yield start;
      for (const piece = Buffer.alloc(2 ** 20, filler); ;) yield piece;
    }
    await expect(readCsv(endless('a,b\n1,2\n3,"', 'xxxxxxx\n'))).rejects.toThrow('line 3: A cell is over the limit');
    await expect(readCsv(endless('', 'x'))).rejects.toThrow('A row is over the limit');
    await expect(readCsv('a,'.repeat(20_000))).rejects.toThrow('more than 16384 columns');
    await expect(readCsv(endless(`${'a,'.repeat(9000)}b\n`, '1,2\n'))).rejects.toThrow('leave out too many');
  });

  it.each([
    { delimiter: '::' },
    { dateOrder: 'ymd' },
    { decimalMark: ';' },
    { skipLines: -1 },
    { header: 'no' },
    { quote: '`' },
    { quote: false },
    { escape: '/' },
    { comment: '' },
    { comment: 1 },
    { comment: ';', delimiter: ';' },
    { quote: "'", delimiter: "'" },
    { skipFooter: 1.5 },
  ])('refuses the option %j', (options) =>
    expect(readCsv('a\n1', options)).rejects.toMatchObject({ code: 'INVALID_ARGUMENT' }),
  );
});
