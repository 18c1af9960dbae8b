import { table } from '@tickframe/table';
import { describe, expect, it } from 'vitest';
import { csvPieces, readCsv, writeCsv } from '../src/index.js';
import { contentsOf } from './reading.js';

describe('writeCsv', () => {
  it.each([',', ';', '\t', '|'])('round-trips every type, separated by %j', async (delimiter) => {
    const schema = {
      b: 'bool',
      i: 'int32',
      l: 'int64',
      f: 'float64',
      d: 'decimal',
      'a,"b"': 'string',
      t: 'timestamp',
      n: 'timestampNs',
    };
    const source = table(
      {
        b: [true, null, false, true],
        i: [-1, null, 0, 2 ** 31 - 1],
        l: [2n ** 63n - 1n, null, 0n, -1n],
        f: [NaN, null, -0, 1.7976931348623157e308],
        d: ['0.12345678901234567890123', null, '-1', '5'],
        'a,"b"': [' a\r\n"b";', null, '', 'NA'],
        t: [new Date(-8.64e15), null, new Date(1), new Date(8.64e15)],
        n: [1n, null, -1n, 0n],
      },
      { schema },
    );
    expect(contentsOf(await readCsv(writeCsv(source, { delimiter })))).toEqual(contentsOf(source));
  });

  it('guards text that a spreadsheet would run, but not numbers', () => {
    const source = table({ '=h': ['=1+1', '+x', '-x', '@x', '\tx', ' =x'], n: [-1, 2, 3, 4, 5, 6] });
    expect(writeCsv(source)).toBe(`'=h,n\n'=1+1,-1\n'+x,2\n'-x,3\n'@x,4\n"'\tx",5\n' =x,6\n`);
    expect(writeCsv(source, { guardFormulas: false, header: false })).toMatch(/^=1\+1,-1\n/);
  });

  it('writes float32 short, and lists as JSON', () => {
    const source = table({ f: Float32Array.of(0.1), l: [[1, 'a', 2n]] });
    expect(writeCsv(source)).toBe('f,l\n0.1,"[1,""a"",2]"\n');
  });

  it('keeps maps, sets, bytes and NaN inside objects', () => {
    const source = table({ o: [new Map([['k', NaN]]), new Set([1]), Uint8Array.of(7)] }, { schema: { o: 'object' } });
    expect(writeCsv(source)).toBe('o\n"{""k"":""NaN""}"\n[1]\n[7]\n');
  });

  it('writes a header for no rows, and many rows in pieces', () => {
    expect(writeCsv(table([], { schema: { a: 'int32' } }))).toBe('a\n');
    const pieces = [...csvPieces(table({ a: new Int32Array(10_000) }))];
    expect(pieces.length).toBeGreaterThan(1);
    expect(pieces.join('')).toBe(`a\n${'0\n'.repeat(10_000)}`);
  });
});
