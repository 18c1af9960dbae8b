import { readCsv } from '@tickframe/csv';
import { Random } from '@tickframe/testkit';
import { afterEach, expect, test, vi } from 'vitest';
import { SimdScanner } from '../src/scanning/simd-scanner.js';
import { contentsOf, inPieces } from './reading.js';

const digits = (random, count) => Array.from({ length: count }, (_, i) => (i ? 0 : 1) + random.below(9)).join('');
const ODD = [
  '',
  '""',
  '0',
  '-0',
  '-0.0',
  '007',
  '0.5',
  '.5',
  '5.',
  '-',
  '--1',
  '1.2.3',
  '1e5',
  '+1',
  '1-2',
  '1:2',
  '1/2',
]
  .concat(['2147483647', '2147483648', '-2147483648', '-2147483649', '999999999999999', '9999999999999999', 'NA'])
  .concat([' 1', '1 ', '" 1"', '"1" ', 'a"b', '"a""b"', '"a\nb"', '"a,b;c"', 'a\u0001b', '!', 'é', 'x'.repeat(70_000)]);
const MAKERS = [
  (random) => String(random.below(2000) - 1000),
  (random) => (random.chance(0.5) ? '-' : '') + digits(random, 1 + random.below(15)),
  (random) => `${digits(random, 1 + random.below(8))}.${digits(random, 1 + random.below(7))}`,
  (random) => String(random.below(100_000) / 100),
  (random) => 'abcdefghijklmnopqrstuvwxyz'.slice(random.below(3), 4 + random.below(20)),
  (random) => `id${random.below(1e6)}`,
  (random) => new Date(random.below(1e9) * 1000).toISOString(),
];

function randomFile(random, rows) {
  const makers = Array.from({ length: 1 + random.below(6) }, () => random.pick(MAKERS));
  const oddities = makers.map(() => ['', random.pick(ODD), random.pick(ODD)].slice(0, 1 + random.below(3)));
  const [delimiter, lineEnd] = [random.pick([...',;|\t']), random.pick(['\n', '\r\n'])];
  const quoted = random.pick([0, 0.1, 1]);
  const cell = (make, i) => {
    if (random.chance(0.004)) return random.pick(oddities[i]);
    return random.chance(quoted) ? `"${make(random)}"` : make(random);
  };
  const lines = Array.from({ length: rows }, () => (random.chance(0.002) ? '' : makers.map(cell).join(delimiter)));
  if (random.chance(0.15)) lines[rows - 200] += random.pick([`${delimiter}extra`, '\r', `\n1${delimiter}"open`]);
  return [makers.map((_, i) => `c${i}`).join(delimiter), ...lines].join(lineEnd);
}

const outcomeOf = (input, options) =>
  readCsv(input, options).then(contentsOf, ({ code, message }) => ({ code, message }));

afterEach(() => vi.restoreAllMocks());

test('WebAssembly gives the same table or error as the plain scanner, with files read at the same time', async () => {
  const random = new Random(1);
  const files = Array.from({ length: 150 }, (_, i) => randomFile(random, i % 25 === 0 ? 20_000 : 1500));
  const optionsOf = (i) => (i % 7 === 0 ? { dropColumns: ['c1'] } : {});
  const scan = vi.spyOn(SimdScanner.prototype, 'scan');
  const fast = await Promise.all(
    files.map((text, i) =>
      outcomeOf(
        inPieces(Buffer.from(text), () => 30_000),
        optionsOf(i),
      ),
    ),
  );
  const scannedBytes = scan.mock.results.reduce((sum, { value }) => sum + value, 0);
  expect(scannedBytes).toBeGreaterThan(0.3 * files.join('').length);
  expect(fast.filter((outcome) => 'code' in outcome).length).toBeLessThan(40);

  vi.spyOn(SimdScanner, 'suiting').mockReturnValue(null);
  for (const [i, text] of files.entries()) expect(fast[i], `file ${i}`).toEqual(await outcomeOf(text, optionsOf(i)));
});

test('each odd cell reads as it does without WebAssembly, among whole numbers and among fractions', async () => {
  const files = ['17', '1.25'].flatMap((usual) =>
    ODD.map((odd) => `A,B\n${`${usual},x\n`.repeat(900)}${odd},x\n${`${usual},x\n`.repeat(1500)}`),
  );
  const fast = await Promise.all(files.map((text) => outcomeOf(text)));
  vi.spyOn(SimdScanner, 'suiting').mockReturnValue(null);
  expect(fast).toEqual(await Promise.all(files.map((text) => outcomeOf(text))));
});
