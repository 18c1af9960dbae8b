import { describe, expect, it } from 'vitest';
import { readCsv } from '../src/index.js';
import { readCells, warningsOf } from './reading.js';

const at = (text) => new Date(text);

describe('inference', () => {
  it.each([
    [['1', '', '-2147483648', 'NA', '+5'], 'int32', [1, null, -2147483648, null, 5]],
    [['1', '2147483648', 'null'], 'int64', [1n, 2147483648n, null]],
    [['-9223372036854775808', '9007199254740993'], 'int64', [-(2n ** 63n), 2n ** 53n + 1n]],
    [['1', '9223372036854775808'], 'decimal', ['1', '9223372036854775808']],
    [['1.50', '9007199254740993'], 'decimal', ['1.5', '9007199254740993']],
    [['0.1234567890123456789', '2'], 'decimal', ['0.1234567890123456789', '2']],
    [['0.30000000000000004', '0.10000000000000001', '3000000000'], 'float64', [0.1 + 0.2, 0.1, 3e9]],
    [['1', '.5', '1e3', '-0.0', 'NaN', '-inf', 'n/a'], 'float64', [1, 0.5, 1000, -0, NaN, -Infinity, null]],
    [['1,234.5', '12,34,567', '−２', '(3.5)', '4-'], 'float64', [1234.5, 1234567, -2, -3.5, -4]],
    [['1.234,5', '1.234', '1\u00a0000', '7'], 'float64', [1234.5, 1234, 1000, 7]],
    [['1.234', '5', '3000000000', '1.000.000'], 'int64', [1234n, 5n, 3000000000n, 1000000n]],
    [['1,234', '1,234,567'], 'int32', [1234, 1234567]],
    [['1.234', '2.500'], 'float64', [1.234, 2.5]],
    [['TRUE', 'false', '', 'NA'], 'bool', [true, false, null, null]],
    [['Y', 'n'], 'bool', [true, false]],
    [
      ['2024-02-29', '2024-03-04 10:11:12.5', 'NaT'],
      'timestamp',
      [at('2024-02-29'), at('2024-03-04T10:11:12.5Z'), null],
    ],
    [
      ['2024-03-04T10:11:12+05:30', '0001-01-01T00:00:00Z'],
      'timestamp',
      [at('2024-03-04T04:41:12Z'), at('0001-01-01')],
    ],
    [['1970-01-01T00:00:00.001000Z'], 'timestamp', [at(1)]],
    [['1970-01-01T00:00:00.001000', '1969-12-31T23:59:59.999999', '1970-01-01'], 'timestampNs', [1000000n, -1000n, 0n]],
    [['03/04/2024', '25/04/2024 7:05'], 'timestamp', [at('2024-04-03'), at('2024-04-25T07:05Z')]],
    [['3/4/24 12:30 AM', '4/25/99 1:00:01 pm'], 'timestamp', [at('2024-03-04T00:30Z'), at('1999-04-25T13:00:01Z')]],
    [
      ['2024/3/4', '4 Mar 2024', 'March 4th, 2024', '04-MAR-24', 'Mon, 04 Mar 2024 00:00:00 GMT'],
      'timestamp',
      Array(5).fill(at('2024-03-04')),
    ],
    [['01.01.2024', '02.02.2024'], 'timestamp', [at('2024-01-01'), at('2024-02-02')]],
    [['', ''], 'string', [null, null]],
  ])('reads %j as %s', async (cells, type, values) => {
    expect(await readCells(cells)).toEqual([type, values]);
  });

  it.each([
    [['007', '12']],
    [['+4712345678']],
    [['192.168.100.200']],
    [['1.2.10', '1.3.11']],
    [['(1)', '(2)']],
    [['12e345', '1']],
    [['NA', 'EU']],
    [['NA']],
    [['F', 'F']],
    [['1.5', '2,5']],
    [['2023-02-29T00:00:00']],
    [['13/01/2024', '01/13/2024']],
    [['1500-01-01T00:00:00.0000001']],
    [['1.50', '-3', '-0', '123456789012.100', '2024-03-04 10:11:12.120', '2024-03-04T10:11:12.000000001Z', 'x']],
  ])('leaves %j as text', async (cells) => {
    expect(await readCells(cells)).toEqual(['string', cells]);
  });

  it('covers the whole column', async () => {
    const cells = Array.from({ length: 70_000 }, (_, i) => String(i));
    expect((await readCells([...cells, '0.5']))[1].slice(-2)).toEqual([69_999, 0.5]);
    for (const texts of [[...cells, 'x'], cells.map((cell, i) => (i > 69_000 ? 'é' : 'id') + cell)]) {
      const [type, values] = await readCells(texts);
      expect([type, values.join()]).toEqual(['string', texts.join()]);
    }
  });

  it('warns of what may surprise', async () => {
    expect(await warningsOf('a,b\n1,00501\nabout 2,10001\n3,10002\n')).toEqual([
      'line 3, column "a": The column is read as text, since "about 2" is not like its other numbers.',
    ]);
    expect(await warningsOf('a,b\nx,1\nTotal,1\n')).toEqual([expect.stringContaining('last row says "Total"')]);
    expect(await warningsOf('a,StartDate\n$5,45355\n')).toEqual([
      expect.stringContaining('has a unit'),
      expect.stringContaining('serial date'),
    ]);
    expect(await warningsOf('day\n45293.4166\n')).toEqual([expect.stringContaining('serial date')]);
    expect(await warningsOf('a\n25/12/99\n')).toEqual([expect.stringContaining('1969 to 2068')]);
  });
});

describe('ambiguity', () => {
  it.each([
    [['5', '1,234'], {}, /line 3, column "A": "1,234" .*--decimal-mark/, { decimalMark: '.' }, [5, 1234]],
    [['1,234'], {}, /decimalMark/, { decimalMark: ',' }, [1.234]],
    [['1.234'], { delimiter: ';' }, /decimalMark/, { decimalMark: ',' }, [1234]],
    [
      ['01/01/2024', '03/04/2024'],
      {},
      /"03\/04\/2024" .*--date-order/,
      { dateOrder: 'mdy' },
      [at('2024-01-01'), at('2024-03-04')],
    ],
  ])('refuses %j until an option settles it', async (cells, options, message, remedy, values) => {
    await expect(readCells(cells, options)).rejects.toMatchObject({
      code: 'AMBIGUOUS_INPUT',
      message: expect.stringMatching(message),
    });
    expect((await readCells(cells, { ...options, ...remedy }))[1]).toEqual(values);
  });

  it('lets another column settle it', async () => {
    expect((await readCsv('a;b;c;d\n1.234;0,5;03/04/2024;25/04/2024\n')).toRows()).toEqual([
      { a: 1234, b: 0.5, c: at('2024-04-03'), d: at('2024-04-25') },
    ]);
  });
});

describe('schema', () => {
  it.each([
    ['string', ['1.50', 'NA', ''], ['1.50', 'NA', null]],
    ['int8', ['007', '12.0', 'NA', 'NaN'], [7, 12, null, null]],
    ['float32', ['0.1', '1'], [Math.fround(0.1), 1]],
    ['decimal', ['0.10', '1e3'], ['0.1', '1000']],
    ['bool', ['1', '0', 'on'], [true, false, true]],
    ['timestamp', ['20240304', '2024-03-04T00:00:01'], [at('2024-03-04'), at('2024-03-04T00:00:01Z')]],
    ['timestampNs', ['1970-01-01T00:00:01'], [1000000000n]],
    ['float64', [''], [null]],
  ])('reads a column as %s', async (type, cells, values) => {
    expect(await readCells(cells, { schema: { A: type } })).toEqual([type, values]);
  });

  it.each([
    ['int8', '128'],
    ['int32', '1.5'],
    ['int32', '3000000000'],
    ['float64', 'x'],
    ['float64', '1e999'],
    ['float64!', ''],
    ['string!', ''],
  ])('refuses %s for %j', async (type, cell) => {
    await expect(readCells(['1', cell], { schema: { A: type } })).rejects.toThrow(/line 3, column "A": .* not a valid/);
  });

  it('refuses a time that is too fine, and a type that CSV lacks', async () => {
    await expect(readCells(['2024-03-04T00:00:00.0001'], { schema: { A: 'timestamp' } })).rejects.toThrow('line 2');
    await expect(readCells(['[]'], { schema: { A: 'list' } })).rejects.toMatchObject({ code: 'UNSUPPORTED' });
  });

  it('leaves columns out unread', async () => {
    expect((await readCsv('a,b\n03/04/2024,\n', { dropColumns: ['a'] })).toRows()).toEqual([{ b: null }]);
  });
});

it('keeps every digit of long whole numbers, alone and after short ones', async () => {
  const long = [
    999_999_999_999_999n,
    -999_999_999_999_999n,
    2n ** 32n,
    -(2n ** 32n),
    2n ** 31n,
    -1n,
    0n,
    -(2n ** 31n) - 1n,
  ];
  const many = Array.from({ length: 5000 }, (_, i) => long[i % long.length]);
  for (const values of [many, [-7n, 7n, ...many]]) {
    const [type, read] = await readCells(values.map(String));
    expect([type, Array.from(read)]).toEqual(['int64', values]);
  }
});
