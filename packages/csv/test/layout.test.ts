import { describe, expect, it } from 'vitest';
import { inPieces, read, readInBatches } from './reading.js';

const at = (text) => new Date(text);
const TABLE = 'Sym,Qty\nA,1\nB,2\n';
const COLUMNS = { Sym: ['A', 'B'], Qty: [1, 2] };
const WIDE = 'Day,Sym,Amount\n2024-03-14,A,-17\n2024-03-13,B,20.5\n';
const WIDE_COLUMNS = { Day: [at('2024-03-14'), at('2024-03-13')], Sym: ['A', 'B'], Amount: [-17, 20.5] };
const lines = (count, line) => Array.from({ length: count }, (_, i) => `${line(i)}\n`).join('');

/** Each case is a file, its columns, a pattern for each warning, and options. It must hold however the bytes arrive. */
function holds(cases) {
  it.each(Object.entries(cases))('%s', async (_, [lf, columns, patterns = [], options = {}]) => {
    const expected = { columns, warnings: patterns.map((pattern) => expect.stringMatching(pattern)) };
    expect(await read(lf, options)).toEqual(expected);
    const hasBreaks = Object.values(columns).some((values) => values.some((value) => /\n/.test(value)));
    const text = hasBreaks ? lf : lf.replaceAll('\n', '\r\n');
    expect(
      await read(
        inPieces(Buffer.from(text), () => 1),
        options,
      ),
    ).toEqual(expected);
    for (const size of [1, 7, 1e6])
      expect(await readInBatches(text, size, options), `pieces of ${size}`).toEqual(expected);
  });
}

describe('the first row', () => {
  const NONE = [/line 1: .* no header.*--header/];
  const DOUBT = [/line 1: .* may be a row of values.*--no-header/];
  holds({
    'a date above dates': [
      '2024-01-02,10.5\n2024-01-03,11.5\n',
      { Column1: [at('2024-01-02'), at('2024-01-03')], Column2: [10.5, 11.5] },
      NONE,
    ],
    'a label that comes again': [
      '5.1,setosa\n4.9,setosa\n',
      { Column1: [5.1, 4.9], Column2: ['setosa', 'setosa'] },
      NONE,
    ],
    'numbers above numbers': ['1,2,3\n4,5,6\n', { 1: [4], 2: [5], 3: [6] }, DOUBT],
    'a ticker and a price': ['AAPL,$10.50\nMSFT,20\n', { AAPL: ['MSFT'], '$10.50': [20] }, DOUBT],
    'words alone': ['AAPL,Buy\nMSFT,Buy\n', { AAPL: ['MSFT'], Buy: ['Buy'] }, DOUBT],
    addresses: ['Ann,a@x.org\nBob,b@x.org\n', { Ann: ['Bob'], 'a@x.org': ['b@x.org'] }, DOUBT],
    'years above years': ['Ann,1950,2020\nBob,1960,2021\n', { Ann: ['Bob'], 1950: [1960], 2020: [2021] }, DOUBT],
    'years as names': ['Land,2019,2020\nNO,1,9\n', { Land: ['NO'], 2019: [1], 2020: [9] }],
    'dates as names': ['X,2024-01-02\nA,1\n', { X: ['A'], '2024-01-02': [1] }],
    'quantiles as names': ['Name,0.25,0.5\nA,1.5,2.5\n', { Name: ['A'], 0.25: [1.5], 0.5: [2.5] }],
    "pandas' numbered columns": [',0,1\n0,5,6\n', { Column1: [0], 0: [5], 1: [6] }],
    'told that it has names': [
      '2024-01-02,1\n2024-01-03,2\n',
      { '2024-01-02': [at('2024-01-03')], 1: [2] },
      [],
      { header: true },
    ],
    'named by the schema': ['AAPL,1.5\nMSFT,2.5\n', { AAPL: ['MSFT'], 1.5: [2.5] }, [], { schema: { AAPL: 'string' } }],
    'below a title, above empty cells': [
      'Report\nSym;Qty\nA;\nB;\n',
      { Sym: ['A', 'B'], Qty: [null, null] },
      [/line 2: Taken as the header/],
    ],
    'below a wider title': [`Prices, in dollars, today\n\n${TABLE}`, COLUMNS, [/line 3: Taken as the header/]],
    "R's row names": [
      '"mpg","cyl"\n"Mazda",21,6\n"Fiat",32,4\n',
      { Column1: ['Mazda', 'Fiat'], mpg: [21, 32], cyl: [6, 4] },
      [/one name short, so the first.*--skip-lines/],
    ],
    'row names without quotes': [
      's1\ts2\ng1\t5\t6\ng2\t7\t8\n',
      { Column1: ['g1', 'g2'], s1: [5, 7], s2: [6, 8] },
      [/the first/],
    ],
    'one name and row names': ['"x"\n"1",5\n"2",6\n', { Column1: [1, 2], x: [5, 6] }, [/the first/]],
    'no name for the last column': ['Sym,Qty\nA,1,x\nB,2,y\n', { ...COLUMNS, Column3: ['x', 'y'] }, [/the last/]],
  });

  it('points to skipLines when a title is as wide as the table', async () => {
    expect((await read(`Made today, by a tool\n${TABLE}`)).warnings).toEqual([expect.stringContaining('--skip-lines')]);
  });
});

describe('comments', () => {
  holds({
    'with commas': [`# exported 2024-03-14, by tool\n# units: USD, shares\n${TABLE}`, COLUMNS],
    'with quotes, and apart': [`// the "best, of\n\n//\n${TABLE}`, COLUMNS],
    'more of them than a sample holds': [lines(300, (i) => `# ${i}, and; so, on`) + TABLE, COLUMNS],
    'above text alone': ['# made by me, today\nName,City\nAnn,Oslo\n', { Name: ['Ann'], City: ['Oslo'] }],
    'above unknown names': ['# made, by a tool\nfoo,bar\nx,y\n', { foo: ['x'], bar: ['y'] }, [/--comment/]],
    'without a space': [`#made,today\n${TABLE}`, COLUMNS, [/line 2: .*--comment/]],
    'above no header': ['# one, two\n1,2\n3,4\n', { Column1: [1, 3], Column2: [2, 4] }, [], { header: false }],
    'a header that starts with the mark': ['##v=4\n#CHROM\tPOS\nx\t5\n', { '#CHROM': ['x'], POS: [5] }],
    "numpy's header": ['# x,y\n1,2\n', { '# x': [1], y: [2] }],
    'a column called #': ['#,Who\n#1,Ann\n#2,Bob\n', { '#': ['#1', '#2'], Who: ['Ann', 'Bob'] }],
    'a count as a name': ['# of cats,Who\n1,Ann\n', { '# of cats': [1], Who: ['Ann'] }],
    colours: ['Hex,Qty\n#fff,1\n#000,2\n', { Hex: ['#fff', '#000'], Qty: [1, 2] }],
    'a comment that may be the header': [
      '# made by me, today\n1,2\n',
      { '# made by me': [1], today: [2] },
      [/--comment/],
    ],
    'between rows': ['Sym,Qty\nA,1\n# a gap\n# x, y, "z\nB,2\n', COLUMNS, [/line 3: Skipped as a comment.*--comment/]],
    'by option': ['!a,b\nSym,Qty\n!x,5\nA,1\nB,2\n!"\n', COLUMNS, [], { comment: '!' }],
    'not inside quotes': ['a,b\n"x\n#y",1\n', { a: ['x\n#y'], b: [1] }, [], { comment: '#' }],
    'turned off': [
      '# a,b\nx,y\n1,2\n',
      { '# a': ['x', '1'], b: ['y', '2'] },
      [],
      { comment: 'none', schema: { '# a': 'string', b: 'string' } },
    ],
  });

  it('warns of one that is as wide as a row', async () => {
    expect((await read('a,b\nx,y\n# well, yes\nz,w\n')).warnings).toEqual([expect.stringMatching(/line 3.*--comment/)]);
    expect((await read(`# top\n${TABLE}#C,3\n`)).warnings).toEqual([expect.stringMatching(/line 5.*--comment/)]);
  });
});

describe('notes below the table', () => {
  const SKIPPED = [/Taken as notes.*--skip-footer/];
  holds({
    "a broker's": [
      `${WIDE}\n"This data is provided, solely, for your use."\nDate downloaded 03/15/2024\n`,
      WIDE_COLUMNS,
      SKIPPED,
    ],
    'with no last line end': [`${WIDE}\nThank you`, WIDE_COLUMNS, SKIPPED],
    'with no empty line': [`${TABLE}Source: the bank\n`, COLUMNS, SKIPPED],
    "psql's": [`${TABLE.replaceAll(',', '|')}(2 rows)\n`, COLUMNS, SKIPPED],
    "sqlcmd's": [`${TABLE}\n(2 rows affected)\n`, COLUMNS, SKIPPED],
    'with commas': [
      `${TABLE}\nPrices are late, may be wrong, and are not advice\nCall us, or write\n`,
      COLUMNS,
      SKIPPED,
    ],
    'with a quoted word': [`${TABLE}\n"Qty" is in lots\n`, COLUMNS, SKIPPED],
    'of several lines in quotes': [`${TABLE}\n"Read this\nwith care"\n`, COLUMNS, SKIPPED],
    'below a title': [`Report\n${WIDE}Bye\n`, WIDE_COLUMNS, [/Taken as the header/, ...SKIPPED]],
    'not a remark in a later column': [
      'Qty,Note\n1,a\n,\n,This one was not counted\n',
      { Qty: [1, null], Note: ['a', 'This one was not counted'] },
    ],
    'one word': [`${TABLE}\nDisclaimer\nNot advice.\n`, COLUMNS, SKIPPED],
    'a sentence with no empty line': [`${TABLE}Prices are delayed\n`, COLUMNS, SKIPPED],
    'as wide as the table': [`${TABLE}\nGenerated on March 15, 2024\n`, COLUMNS, SKIPPED],
    'padded by a spreadsheet': [`${TABLE},\nSource: the bank,\n`, COLUMNS, SKIPPED],
    'not a row after an empty line': [`${TABLE}\nNew York,\n`, { Sym: ['A', 'B', 'New York'], Qty: [1, 2, null] }],
    'not a short row of a double-spaced file': [
      'Sym,Qty\n\nA,1\n\nB\n\n',
      { Sym: ['A', 'B'], Qty: [1, null] },
      [/missing cells/],
    ],
    'a balance': [`${WIDE}\nClosing balance,3.5\n`, WIDE_COLUMNS, SKIPPED],
    'longer than the table': [`${TABLE.replaceAll(',', ';')}\n${'Read this, and that\n'.repeat(9)}`, COLUMNS, SKIPPED],
    'by option': [`${TABLE}Total,3\n,\n"open\n\n`, COLUMNS, [], { skipFooter: 2 }],
    'by option, with no last line end': [`${TABLE}Total,3`, COLUMNS, [], { skipFooter: 1 }],
    'turned off': [
      `${TABLE}Source: x\n`,
      { Sym: ['A', 'B', 'Source: x'], Qty: [1, 2, null] },
      [/missing cells/],
      { skipFooter: 0 },
    ],
    'not when a row follows': [
      'Sym,Qty\nA,1\n\nSource: x\nB,2\n',
      { Sym: ['A', 'Source: x', 'B'], Qty: [1, null, 2] },
      [/line 4: .*missing cells/],
    ],
  });

  it('finds them below a title, and below a long table', async () => {
    expect((await read(`Report\n${TABLE}\n${'Read all of this\n'.repeat(9)}`)).columns).toEqual(COLUMNS);
    const { columns, warnings } = await read(`Id,Qty\n${lines(40_000, (i) => `${i},1`)}\nAll rights reserved\n`);
    expect([columns.Id.length, columns.Id.at(-1)]).toEqual([40_000, 39_999]);
    expect(warnings).toEqual([expect.stringMatching(/line 40003: Taken as notes/)]);
  });

  it.each([`${TABLE}Source: the bank,\n`, `${WIDE}\nThank you,,\n`])('warns of padded ones in %j', async (text) => {
    expect((await read(text)).warnings).toEqual([expect.stringContaining('--skip-footer')]);
  });
});

describe('totals', () => {
  it.each([
    `${TABLE}Account Total,3\n`,
    `${TABLE}Total (2 positions),99\n`,
    `${TABLE}Total Portfolio,3\n`,
    `${TABLE}Gesamt,3\n`,
    `${TABLE}C,3\nD,4\nEverything,10\n`,
    `${TABLE}All,3\n`,
    `${TABLE},3\n`,
    'Sym,Qty\nTotal,3\nA,1\nB,2\n',
    `${TABLE}Subtotal,3\nC,4\nD,5\nSubtotal,9\n`,
    `${WIDE}Transactions Total,,3.5\n`,
    `${WIDE},TOTAL:,3.5\n`,
    'Sym;Qty\nA;1,5\nB;2,25\nTotal net;3,75\n',
  ])('warns of the one in %j', async (text) => {
    expect((await read(text)).warnings).toEqual([expect.stringMatching(/is read as data.*--skip-footer/)]);
    expect((await read(text, { schema: { Sym: 'string' } })).warnings).toHaveLength(1);
  });

  it.each([
    `${TABLE}Total Energies,7\n`,
    `${TABLE}C,3\n`,
    `${TABLE},4\n`,
    `${TABLE}All Saints,9\n`,
    'Kind,Qty\nTotal,5\nMale,2\nTotal,8\n',
  ])('finds none in %j', async (text) => {
    expect((await read(text)).warnings).toEqual([]);
  });

  it('finds one in a late batch, and is silenced by skipFooter', async () => {
    expect((await readInBatches(`${TABLE}Account Total,3\n`, 1)).warnings).toEqual([expect.stringContaining('line 4')]);
    expect((await read(`${TABLE}Total,3\n`, { skipFooter: 0 })).warnings).toEqual([]);
  });
});

describe('short rows', () => {
  const PADDED = [/missing cells are read as empty/];
  holds({
    some: [
      'Sym,Qty,Note\nA,1,x\nB,2\nC\n',
      { Sym: ['A', 'B', 'C'], Qty: [1, 2, null], Note: ['x', null, null] },
      [/line 3: .*missing/],
    ],
    all: ['Sym,Qty,Note\nA,1\nB,2\n', { ...COLUMNS, Note: [null, null] }, PADDED],
    'after an empty line': ['Sym,Qty,Note\nA,1,x\n\nB,2\n', { ...COLUMNS, Note: ['x', null] }, PADDED],
    'a name alone': ['City,Pop\nOslo,1\nNew York\n', { City: ['Oslo', 'New York'], Pop: [1, null] }, PADDED],
    'among decimal commas': [
      'Sym;Px;Note\nA;1,5;x\nB;2,5\nC;3,5\n',
      { Sym: ['A', 'B', 'C'], Px: [1.5, 2.5, 3.5], Note: ['x', null, null] },
      PADDED,
    ],
    'the last without a line end': [
      'Sym,Qty,Note\nA,1\nB,2',
      { ...COLUMNS, Note: [null, null] },
      [...PADDED, /may be cut short/],
    ],
  });

  it('pads rows of a wide file', async () => {
    const { columns } = await read(`${Array.from({ length: 80 }, (_, i) => `c${i}`)}\n${'1,2\n'.repeat(500)}`);
    expect([columns.c1.length, columns.c1[499], columns.c79[499]]).toEqual([500, 2, null]);
  });
});

describe('quotes', () => {
  const notes = (...Note) => ({ Id: Note.map((_, i) => i + 1), Note });
  const HIDDEN = [/line 2: .*look like rows.*--quote/];
  holds({
    'escaped with a backslash': ['Id,Note\n1,"say \\"hi\\", \\\\ C:\\new"\n', notes('say "hi", \\ C:\\new')],
    'escaped in a short row': ['Id,Note,X\n1,"a \\"b\\""\n', { ...notes('a "b"'), X: [null] }, [/missing cells/]],
    'a path after a short row': [
      'Id,Note,X\n1,a\n2,C:\\,x\n',
      { ...notes('a', 'C:\\'), X: [null, 'x'] },
      [/missing cells/],
    ],
    'escaped before a delimiter': ['Id,Note\n1,"5\\", long"\n2,x\n', notes('5", long', 'x')],
    'a path that ends in a backslash': ['Id,Note\n1,"C:\\dir\\"\n2,\\\\host\\a\n', notes('C:\\dir\\', '\\\\host\\a')],
    'an escaped delimiter': ['Id,Note\n1,a\\,b\n2,c\n', notes('a,b', 'c'), [/--escape/]],
    "a database's escapes": [
      'Id\tNote\n1\ta\\tb\\\nc\\\\\n2\t\\N\n',
      notes('a\tb\nc\\', null),
      [],
      { escape: 'backslash' },
    ],
    'bare between tabs': ['Id\tNote\n1\t"Blue" period\n2\t5" disk\n', notes('"Blue" period', '5" disk')],
    'never closed between tabs': ['Id\tNote\n1\t"Blue\n2\tx\n', notes('"Blue', 'x'), [/--quote/]],
    'proper between tabs': ['Id\tNote\n1\t"a\tb ""c"""\n', notes('a\tb "c"')],
    'tabs inside them': ['Note,Id\n"a\tb",1\n"c\td",2\n', notes('a\tb', 'c\td')],
    'turned off': ['Id,Note\n1,"a\n2,b"\n', notes('"a', 'b"'), [], { quote: 'none' }],
    single: ["Id,Note\n1,'a,''b'\n2,\"c\"\n", notes("a,'b", '"c"'), [], { quote: "'" }],
    'two strays around rows': ['Id,Note\n1,"a\n2,b\n3,12"\n', notes('a\n2,b\n3,12'), HIDDEN],
    'ditto marks': ['Id\tNote\n1\t"\n2\tx\n3\t"\n', notes('\n2\tx\n3\t'), HIDDEN],
    'strays among words': ['Who,Note\nAnn,"a\nBob,b"\n', { Who: ['Ann'], Note: ['a\nBob,b'] }, HIDDEN],
    'strays that are meant': ['Id,Note\n1,"a\n2,b"\n', notes('a\n2,b'), [], { quote: '"' }],
    'an address': ['Id,Note\n1,"1 Main St\nTroy, NY"\n2,"a\nb,c"\n', notes('1 Main St\nTroy, NY', 'a\nb,c')],
  });

  it.each([
    [',', '"say \\"hi\\""', 'say "hi"', '--escape'],
    ['\t', '"Blue" period', '"Blue" period', '--quote'],
    ['\t', '"Blue', '"Blue', '--quote'],
  ])('takes up other quoting far down a file: %j, %j', async (delimiter, cell, value, flag) => {
    const rows = lines(9000, (i) => `${i}${delimiter}text ${i}`);
    const { columns, warnings } = await read(`Id${delimiter}Note\n${rows}7${delimiter}${cell}\n${rows}`);
    expect([columns.Note.length, columns.Note[9000], columns.Note.at(-1)]).toEqual([18_001, value, 'text 8999']);
    expect(warnings).toEqual([expect.stringMatching(`line 9002: .*${flag}`)]);
  });

  it('does not guess against an option', async () => {
    await expect(read('a,b\n1,"x \\"y\\""\n', { escape: 'double' })).rejects.toThrow('closing quote');
    await expect(read('a\tb\n1\t"x" y\n', { quote: '"' })).rejects.toThrow('closing quote');
  });
});
