import { describe, expect, it } from 'vitest';
import { read, readInBatches } from './reading.js';

const at = (text) => new Date(text);
const like = (...patterns) => patterns.map((pattern) => expect.stringMatching(pattern));

/** The values of one column, and the warnings. */
async function column(name, cells, type?) {
  const text = `Key,${name}\n${cells.map((cell) => `k,"${cell}"\n`).join('')}`;
  const { columns, warnings } = await read(text, { schema: type && { [name]: type } });
  return [columns[name], warnings];
}

describe('evidence from other columns', () => {
  const pumps = (delimiter, rows = 200) =>
    [
      'Grades,Price'.replace(',', delimiter),
      ...Array.from({ length: rows }, (_, i) => `${i === 2 ? '"1,2"' : 1 + (i % 3)}${delimiter}1.${501 + i}`),
    ].join('\n');

  it.each([
    [',', 200],
    [',', 3],
    ['\t', 200],
    ['|', 4],
  ])('is not one odd cell, between %j in %i rows', async (delimiter, rows) => {
    for (const schema of [{}, { Price: 'float64' }])
      expect((await read(pumps(delimiter, rows), { schema })).columns.Price[0]).toBe(1.501);
    expect((await readInBatches(pumps(delimiter, rows), 5)).columns.Price[2]).toBe(1.503);
  });

  it('warns of the odd cell, or asks', async () => {
    expect((await read(pumps(','))).warnings).toEqual(like(/column "Grades".*"1,2".*--decimal-mark/));
    await expect(read(pumps(';'))).rejects.toMatchObject({ code: 'AMBIGUOUS_INPUT' });
    await expect(read('a,b\n1,"1,234"\n2,5\n"1,2",6\n')).rejects.toMatchObject({ code: 'AMBIGUOUS_INPUT' });
  });

  it('does not let an odd cell multiply its own column', async () => {
    const text = 'a,b\nx,1.501\ny,"1,2"\nz,1.502\n';
    expect(await read(text)).toMatchObject({
      columns: { b: ['1.501', '1,2', '1.502'] },
      warnings: like(/--decimal-mark/),
    });
    await expect(read(text, { schema: { b: 'float64' } })).rejects.toThrow('--decimal-mark');
  });

  it('does not outweigh commas between the cells', async () => {
    expect(await read('a,b\n"0,5",1.234\n')).toEqual({
      columns: { a: [0.5], b: [1.234] },
      warnings: like(/--decimal-mark/),
    });
  });

  it.each([',', '\t'])('is not a column of addresses or versions, between %j', async (delimiter) => {
    const text = 'Ip,Build,Load\n10.100.200.101,1.100.200,1.250\n34.120.208.123,1.101.200,2.125\n'.replaceAll(
      ',',
      delimiter,
    );
    expect((await read(text)).columns).toMatchObject({ Ip: ['10.100.200.101', '34.120.208.123'], Load: [1.25, 2.125] });
  });

  it.each([
    ['a\tb\n0,5\t1.234\n', 1234],
    ['a;b\n0,5;1.234\n', 1234],
    ['a;b\n0.5;1.234\n', 1.234],
    ['a,b\n0.5,"1,234"\n', 1234],
  ])('settles %j in silence', async (text, b) => {
    expect(await read(text)).toEqual({ columns: { a: [0.5], b: [b] }, warnings: [] });
  });

  it('trusts the one fraction below 1 in a column of three decimals', async () => {
    expect(await read('a\tb\n4,736\t73.707\n4,603\t5\n0,205\t6\n')).toEqual({
      columns: { a: [4.736, 4.603, 0.205], b: [73_707, 5, 6] },
      warnings: [],
    });
  });

  it('follows one typical fraction among a few rows, with a warning', async () => {
    expect(await read('a\tb\n2\t31.064\n0,5\t5\n4\t6\n')).toEqual({
      columns: { a: [2, 0.5, 4], b: [31_064, 5, 6] },
      warnings: like(/--decimal-mark/),
    });
  });

  it('takes a date order only from what is surely a date', async () => {
    await expect(read('Build,Day\n13.10.12,03/04/2024\n')).rejects.toThrow('--date-order');
    expect((await read('a,b\n25.03.2024,03/04/2024\n')).warnings).toEqual(like(/--date-order/));
  });
});

describe('amounts', () => {
  it.each([
    [
      ['$1,173.00', '-$99.13', '$-5', '+$5', '($5.50)', '$(6.00)', '$ (7)', '$8-', '$ -', '9'],
      [1173, -99.13, -5, 5, -5.5, -6, -7, -8, 0, 9],
    ],
    [
      ['1.234,50 €', '-5,00\u00a0€', '€ 7', '(2,5 €)', '−3 €'],
      [1234.5, -5, 7, -2.5, -3],
    ],
    [
      ['USD 5', '-6.5 USD', 'USD -7'],
      [5, -6.5, -7],
    ],
    [["CHF 1'234.50"], [1234.5]],
    [['R$ 1.234,56'], [1234.56]],
    [
      ['$1,173', '$20'],
      [1173, 20],
    ],
    [
      ['+9.5%', '-3.0%', '(1.1%)', '(2)%', '120 %', '.5%'],
      [0.095, -0.03, -0.011, -0.02, 1.2, 0.005],
    ],
    [
      ['40.00 DR', '5.00 CR'],
      [-40, 5],
    ],
    [
      ['(120)', '(35)'],
      [-120, -35],
    ],
  ])('warns of %j, and converts them by schema', async (cells, values) => {
    expect(await column('A', cells)).toEqual([cells, like(/--schema/)]);
    expect(await column('A', cells, 'float64')).toEqual([values, []]);
    expect(await column('A', cells, 'decimal')).toEqual([values.map(String), []]);
  });

  it.each(['-$-5', '($5', '$5%', '5 kg', '$1.2M', 'ABC 12', 'TOP-10', '$'])('refuses %j', async (cell) => {
    await expect(column('A', [cell], 'float64')).rejects.toThrow('not a valid float64');
  });

  it('warns when currencies are mixed', async () => {
    expect(await column('A', ['$5', '€6'], 'int32')).toEqual([[5, 6], like(/both \$ and €/)]);
  });
});

describe('codes', () => {
  it.each([
    ['Id', ['12E3', '45E1'], ['12E3', '45E1'], []],
    ['A', ['2310009E13', '12345'], ['2310009E13', '12345'], [/may be a number/]],
    ['A', ['12E3', '7'], [12_000, 7], [/may be a code.*--schema/]],
    ['A', ['1e6', '250e3'], [1e6, 250_000], []],
    ['A', ['1E5', '2.5'], [1e5, 2.5], []],
    ['Id', ['1e+05', '7'], [1e5, 7], []],
    ['Order ID', ['1.23457E+11'], [123_457_000_000], [/rounded/]],
    ['Sym', ['T', 'F'], ['T', 'F'], []],
    ['A', ['T', 'F'], [true, false], [/may be a code.*--schema/]],
    ['Class', ['Y', 'N'], [true, false], [/may be a code/]],
    ['In stock', ['Y', 'N'], [true, false], []],
    ['isOpen', ['T', 'F'], [true, false], []],
    ['A', ['t', 'f'], [true, false], []],
  ])('reads %s of %j', async (name, cells, values, warnings) => {
    expect(await column(name, cells)).toEqual([values, like(...warnings)]);
    expect(await column(name, cells, 'string')).toEqual([cells, []]);
  });
});

describe('times', () => {
  const TIME = at('2024-03-14T13:05:00Z');

  it.each([
    '3/14/2024 1:05\u202fPM',
    '14\u00a0Mar\u00a02024 13:05',
    'March 14, 2024 at 1:05 p. m.',
    'Mar 14 2024  1:05PM',
    '\u200e3/\u200e14/\u200e2024 13:05',
    '3/14/2024 9:05 AM GMT-4',
  ])('reads %j unasked', async (cell) => expect(await column('A', [cell])).toEqual([[TIME], []]));

  it.each([
    '2024-03-14 09:05:00 EDT',
    '03/14/2024 8:05 AM EST',
    '14.03.2024 14:05 CET',
    '3/14/2024 9:05 AM ET',
    '2024-03-14 09:05:00 US/Eastern',
    '2024-03-14 22:05:00 Asia/Tokyo',
    'Thu Mar 14 06:05:00 PDT 2024',
    'Thu Mar 14 13:05:00 UTC 2024',
    'Thu Mar 14 2024 09:05:00 GMT-0400 (Eastern Daylight Time)',
    '2024-03-14 13:05:00 +0000 UTC',
    '14/Mar/2024:14:05:00 +0100',
    '14-MAR-24 01.05.00.000000 PM',
    '20240314T130500Z',
    '20240314T140500+0100',
    '20240314-13:05:00.000',
    '20240314;130500',
    '20240314 1305',
    '20240314130500',
    '20240314130500000',
    '202403141305',
    '1710421500',
    '1710421500.000',
    '1710421500000',
    '1710421500000000',
    '1710421500000000000',
  ])('warns of %j, and converts it by schema', async (cell) => {
    expect((await column('Time', [cell]))[1]).toEqual(like(/--schema/));
    expect(await column('Time', [cell], 'timestamp')).toEqual([[TIME], []]);
    expect(await column('Time', [cell], 'timestampNs')).toEqual([[BigInt(+TIME) * 1_000_000n], []]);
  });

  it('follows summer time', async () => {
    const cells = ['2024-03-10 01:30 ET', '2024-03-10 03:30 ET', '2024-11-03 01:30 ET', '2024-11-03 02:30 ET'];
    const times = ['2024-03-10T06:30Z', '2024-03-10T07:30Z', '2024-11-03T05:30Z', '2024-11-03T07:30Z'];
    expect(await column('A', cells, 'timestamp')).toEqual([times.map(at), []]);
  });

  it('says how it read a zone that is shared, and refuses one that it does not know', async () => {
    expect(await column('A', ['2024-03-14 07:05 CST'], 'timestamp')).toEqual([[TIME], like(/US Central/)]);
    expect((await column('A', ['2024-03-14 07:05 XYZ']))[1]).toEqual(like(/zone/));
    await expect(column('A', ['2024-03-14 07:05 XYZ'], 'timestamp')).rejects.toThrow('not a valid');
  });

  it('reads a time of day as one of 1970-01-01', async () => {
    const cells = ['12:30:00 AM', '1:05 pm', '9 PM'];
    expect(await column('A', cells)).toEqual([cells, like(/will not sort.*--schema/)]);
    expect((await column('A', cells, 'timestamp'))[0]).toEqual(
      ['00:30', '13:05', '21:00'].map((time) => at(`1970-01-01T${time}Z`)),
    );
    expect(await column('A', ['09:30', '13:05'])).toEqual([['09:30', '13:05'], []]);
  });

  it('gives all the numbers of a column one unit', async () => {
    const cells = ['1710421500000', '0', '-86400000', '1710421500000', '1710421500000'];
    expect(await column('A', cells, 'timestamp')).toEqual([cells.map((cell) => at(Number(cell))), []]);
    expect((await column('A', ['1710421500000', '1710421500', '1710421500001'], 'timestamp'))[1]).toEqual(
      like(/may count seconds/),
    );
    expect((await readInBatches('A\n1710421500\n0\n', 1, { schema: { A: 'timestamp' } })).columns.A).toEqual([
      TIME,
      at(0),
    ]);
    expect(await column('A', ['45365.545139'], 'timestamp')).toEqual([[TIME], like(/spreadsheet/)]);
    await expect(column('A', ['20240314', '20241340'], 'timestamp')).rejects.toThrow('"20241340" is not');
  });

  it('leaves other numbers alone', async () => {
    expect((await column('Volume', ['1710421500']))[1]).toEqual([]);
    expect((await column('Time', ['12', '1500']))[1]).toEqual([]);
  });
});
