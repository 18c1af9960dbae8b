import { readCsv, readCsvBatches } from '@tickframe/csv';
import { Random } from '@tickframe/testkit';
import { afterEach, expect, test, vi } from 'vitest';
import { SimdScanner } from '../src/scanning/simd-scanner.js';
import { inPieces } from './reading.js';

/** Raise this for a long run of the random files. */
const ROUNDS = Number(process.env.CSV_FUZZ_ROUNDS ?? 1);

afterEach(() => vi.restoreAllMocks());

/** The tables or the error as text, which is quicker to compare. */
async function outcomeOf(text, { pieceBytes, ...options }) {
  const tables = [];
  const warnings = [];
  const settings = { ...options, onWarning: (message) => warnings.push(message) };
  const bytes = Buffer.from(text);
  const batches = pieceBytes && inPieces(bytes, () => pieceBytes);
  try {
    for await (const table of batches ? readCsvBatches(batches, settings) : [await readCsv(bytes, settings)]) {
      const columns = Object.values(table.toColumns()).map((values) => Array.from(values, spelling).join());
      tables.push([table.columns, columns]);
    }
  } catch ({ code, message }) {
    tables.push({ code, message });
  }
  return JSON.stringify([tables, warnings]);
}

function spelling(value) {
  return Object.is(value, -0) ? '-0' : typeof value === 'string' ? `'${value}'` : String(value?.valueOf());
}

/** Gives the share of the bytes that WebAssembly took. */
async function expectSame(cases) {
  const scan = vi.spyOn(SimdScanner.prototype, 'scan');
  const fast = [];
  for (const { text, options } of cases) fast.push(await outcomeOf(text, options));
  const scanned = scan.mock.results.reduce((sum, { value }) => sum + value, 0);
  vi.spyOn(SimdScanner, 'suiting').mockReturnValue(null);
  for (const [i, { name, text, options }] of cases.entries()) {
    const plain = await outcomeOf(text, options);
    if (plain !== fast[i]) expect(JSON.parse(fast[i]), name).toEqual(JSON.parse(plain));
  }
  scan.mockClear();
  vi.restoreAllMocks();
  return scanned / cases.reduce((sum, { text }) => sum + text.length, 0);
}

const FIXED = { delimiter: ',', skipLines: 0 };
const ODD_ROWS = ['"a,b",c', '"a""b",c', 'a"b,"c"', 'a",b"', '"a"b,c', '"",c', '"a\nb",c', '"a\r\nb",c', '"a\tb",c']
  .concat([' a,b', 'a ,b', 'a, b', 'a,b ', 'a,b \r', 'a,"b"\r', 'a,\r', 'a\r,b', 'a,b\rc,d', 'a,b\r\r', 'a,\0'])
  .concat(['', '\r', ',', ',\r', 'a', 'a\nb', '\n', 'a,b,', 'a,b,c,d', 'a,b,\n', '"a,b', `"${'a, '.repeat(50)}",b`]);

test('an odd row reads the same at each place in a step of the search', async () => {
  const usual = 'abcdefghijklmnopqrstuvwxyz,abcdefghijklmnopqrstuvwxyz\n';
  const cases = ODD_ROWS.flatMap((odd) =>
    Array.from({ length: 63 }, (_, shift) => ({
      name: `${JSON.stringify(odd)} after ${shift}`,
      text: `A,B\n${usual.repeat(3)}x${'x'.repeat(shift)},y\n${odd}\n${usual.repeat(80)}`,
      options: FIXED,
    })),
  );
  expect(await expectSame(cases)).toBeGreaterThan(0.3);
});

test('other quotes, escapes and comments read the same among ordinary rows', async () => {
  const usual = 'abcdefghijklmnopqrstuvwxyz\t12\n'.repeat(200);
  const odds = ['"a"\t1', "'a'\t1", '"a\\\\b"\t1', 'a\\tb\t1', '#a\t1', 'a#\t1', '"a" b\t1', '"a\\"b"\t1', '# a', 'a'];
  const settings = [{}, { quote: 'none' }, { quote: "'" }, { escape: 'backslash' }, { comment: '#' }];
  const cases = odds.flatMap((odd) =>
    settings.map((options) => ({
      name: JSON.stringify([odd, options]),
      text: `A\tB\n${usual}${odd}\n${usual}"c"\t2\n${odd}\n${usual}`,
      options,
    })),
  );
  expect(await expectSame(cases)).toBeGreaterThan(0.7);
});

test('any short spelling reads the same in each loop, as the first and as the second of a pair', async () => {
  const longer = (texts) => texts.flatMap((text) => [...'-.05'].map((letter) => text + letter));
  const short = [1, 2, 3, 4].flatMap((length) => Array.from({ length }).reduce(longer, ['']));
  const long = [6, 7, 8, 9, 14, 15, 16].flatMap((length) =>
    ['', '-', '0', '0.', '-0.', '1.', '.'].map((start) => start + '9876543219876543'.slice(0, length)),
  );
  const usual = ['17', '1.25', '12345678901', 'abc', '-5'];
  const cases = [...short, ...long, '1/', '1:', '0:', '0.0000', '-0.00000', '1234567.', 'abcdefg', 'abcdefgh'].map(
    (odd) => {
      const rows = (count) => `${usual.join()},${usual.join()}\n`.repeat(count);
      const odds = usual.map(() => odd).join();
      const text = `${rows(56)}${odds},${usual.join()}\n${usual.join()},${odds}\n${rows(30)}`;
      return { name: odd, text, options: { ...FIXED, header: false } };
    },
  );
  expect(await expectSame(cases)).toBeGreaterThan(0.7);
});

test('rows read the same across the end of a window, and at the most columns', async () => {
  const across = Array.from({ length: 6 }, (_, shift) => ({
    name: `window, after ${shift}`,
    text: `A,B\r\n${'x'.repeat(2 ** 18 - 600 + shift)},y\r\n${'1,2\r\n'.repeat(2000)}`,
    options: FIXED,
  }));
  const wide = [511, 512, 513].map((columns) => ({
    name: `${columns} columns`,
    text: Array.from({ length: 700 }, (_, row) => `${row % 7}${','.repeat(columns - 2)},${row}\n`).join(''),
    options: { ...FIXED, header: false },
  }));
  const narrow = { name: 'one column', text: `A\n${'1\n'.repeat(20_000)}\n${'é\n'.repeat(20_000)}`, options: FIXED };
  const long = { name: 'long row', text: `A,B\n${'x'.repeat(300_000)},1\n${'a,2\n'.repeat(2000)}`, options: FIXED };
  expect(await expectSame([...across, ...wide, narrow, long])).toBeGreaterThan(0.5);
});

test('a warning names the same cell where numbers stand among times', async () => {
  const rows = (cell, count) => `${cell},x\n`.repeat(count);
  const cases = [3, 40, 100].map((count) => {
    const times = rows('2024-01-31T00:00:00', count);
    const text = `A,B\n${times}${rows(5, 1)}${times}${rows(12345678901, 1)}${rows('2024-01-31T00:00:00', 400)}`;
    return { name: `after ${count}`, text, options: FIXED };
  });
  expect(await expectSame(cases)).toBeGreaterThan(0.9);
});

test('a zero before a semicolon is a number like any other, so a refusal names the first row', async () => {
  const text = `A;B\n${'3;x\n0;x\n-1;x\n0;x\n'.repeat(400)}`;
  const options = { schema: { A: 'timestamp' } };
  await expect(readCsv(text, options)).rejects.toThrow('line 2, column "A": "3" is not');
  expect(await expectSame([{ name: 'zeros', text, options }])).toBeGreaterThan(0.9);
});

const MAKERS = [
  (random) => random.below(10 ** (1 + random.below(9))),
  (random) => random.below(2000) - 1000,
  (random) => (random.below(200_000) - 100_000) / 10 ** random.below(5),
  (random) => (random.below(1e9) / 1e4).toFixed(random.below(7)),
  (random) => random.pick([1, -1]) * (random.below(1e9) * 1e6 + random.below(1e6)),
  (random) => 1.7e12 + random.below(1e9),
  (random) => 'abcdefghijklmnopqrs'.slice(random.below(3), 3 + random.below(16)),
  (random) => `k${random.below(50)}`,
  (random) => `"a, ${random.below(50)}"`,
  (random) => `2024-01-${10 + random.below(9)}`,
  (random) => new Date(random.below(1e9) * 1000).toISOString(),
  (random) => random.pick(['', 'NA']),
];

function damagedFile(random) {
  const makers = Array.from({ length: 1 + random.below(5) }, () => random.pick(MAKERS));
  const [lineEnd, change] = [random.pick(['\n', '\r\n']), random.pick([0, 0.001, 0.02])];
  const lines = Array.from({ length: 300 + random.below(2500) }, () => {
    if (random.chance(change / 4)) makers[random.below(makers.length)] = random.pick(MAKERS);
    return makers.map((make) => (random.chance(change) ? '' : make(random))).join();
  });
  let text = [makers.map((_, i) => `c${i}`).join(), ...lines].join(lineEnd);
  for (let edits = random.below(4); edits > 0; edits--) {
    const at = 30 + random.below(text.length - 30);
    text = text.slice(0, at) + random.pick([...'",\n\r \t-.0é', '""', '']) + text.slice(at + random.below(2));
  }
  return text;
}

test(
  'files whose columns change kind, with stray bytes, read the same whole and in batches',
  { timeout: ROUNDS * 30_000 },
  async () => {
    for (let seed = 1; seed <= ROUNDS; seed++) {
      const random = new Random(seed);
      const cases = Array.from({ length: 100 }, (_, i) => ({
        name: `seed ${seed}, file ${i}`,
        text: damagedFile(random),
        options: {
          ...FIXED,
          pieceBytes: random.chance(0.3) ? 4000 + random.below(20_000) : 0,
          schema: random.chance(0.3)
            ? { c0: random.pick(['string!', 'int32', 'int64', 'float64', 'decimal', 'timestamp']) }
            : {},
        },
      }));
      expect(await expectSame(cases)).toBeGreaterThan(0.3);
    }
  },
);
