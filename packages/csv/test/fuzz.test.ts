import { Random } from '@tickframe/testkit';
import { describe, expect, it } from 'vitest';
import { readCsv, readCsvBatches } from '../src/index.js';
import { contentsOf, inPieces } from './reading.js';

const FRAGMENTS = [...'a7 ,;|"é東😀.-', '\n', '\r', '\r\n', '""', '0', '12', '2024-03-04T10:11:12', 'Z'];
const soup = (random, length) => Array.from({ length }, () => random.pick(FRAGMENTS)).join('');

const MAKERS = [
  (random) => random.below(2e6) - 1e6,
  (random) => (random.below(1e9) + 0.5) / 10 ** random.below(3) + 0.0625,
  (random) => BigInt(random.below(1e9) + 3) * 10n ** 9n,
  (random) => new Date(random.below(2e13) - 1e13),
  (random) => `x${soup(random, random.below(6))}`,
];

/** A file, and the columns that went into it. */
function randomFile(random, size) {
  const makers = [MAKERS[0], ...Array.from({ length: 1 + random.below(4) }, () => random.pick(MAKERS))];
  const columns = makers.map((make, i) =>
    Array.from({ length: size }, () => (i > 0 && random.chance(0.1) ? null : make(random))),
  );
  const delimiter = random.pick([...',;|\t']);
  const cell = (value) => {
    const text = value instanceof Date ? value.toISOString() : String(value ?? '');
    const isQuoted = /[ ,;|"\r\n]/.test(text) || (text !== '' && random.chance(0.1));
    return (random.chance(0.05) ? ' ' : '') + (isQuoted ? `"${text.replaceAll('"', '""')}"` : text);
  };
  const rows = [
    makers.map((_, i) => `c${i}`),
    ...columns[0].map((_, row) => columns.map((values) => cell(values[row]))),
  ];
  const text = rows.map((cells) => cells.join(delimiter) + random.pick(['\n', '\r\n', '\r', '\n\n'])).join('');
  return { text, columns };
}

const splitAtRandom = (random, text, largest) => inPieces(Buffer.from(text), () => 1 + random.below(largest));
const outcomeOf = (input) => readCsv(input).then(contentsOf, ({ code, message }) => ({ code, message }));

describe('any split of the bytes', () => {
  it('gives the values that were written', async () => {
    for (let seed = 0; seed < 60; seed++) {
      const random = new Random(seed);
      const isLong = seed % 10 === 0;
      const { text, columns } = randomFile(random, isLong ? 6000 : 1 + random.below(30));
      const table = await readCsv(splitAtRandom(random, text, isLong ? 9000 : 9));
      expect(Object.values(table.toColumns()), `seed ${seed}`).toEqual(columns);
    }
  });

  it('gives them in batches too, and the right line for a fault', async () => {
    for (let seed = 0; seed < 40; seed++) {
      const random = new Random(seed);
      const { text, columns } = randomFile(random, 20);
      const rows = [];
      const reading = (async () => {
        for await (const batch of readCsvBatches(splitAtRandom(random, `${text}"cut`, 12)))
          rows.push(...batch.toRows());
      })();
      await expect(reading).rejects.toThrow(`line ${text.split(/\r\n?|\n/).length}: A quote opens`);
      expect(
        columns.map((_, i) => rows.map((row) => row[`c${i}`])),
        `seed ${seed}`,
      ).toEqual(columns);
    }
  });

  it('gives the same table or the same error for any text', async () => {
    for (let seed = 0; seed < 400; seed++) {
      const random = new Random(seed);
      const text = soup(random, random.below(25));
      const whole = await outcomeOf(text);
      if ('code' in whole) expect(whole.code, `seed ${seed}: ${whole.message}`).toMatch(/_INPUT$/);
      expect(await outcomeOf(splitAtRandom(random, text, 4)), `seed ${seed}`).toEqual(whole);
    }
  });
});

describe('batches', () => {
  async function batchesOf(...pieces) {
    const batches = [];
    for await (const batch of readCsvBatches(ReadableStream.from(pieces))) batches.push(batch.toColumns());
    return batches;
  }

  it('wait for a half-written line, and keep to what earlier rows showed', async () => {
    expect(await batchesOf('a,b,c\n1,x,25/04/2024\n2', '.5,7,03/04/2024\n')).toEqual([
      { a: [1], b: ['x'], c: [new Date('2024-04-25')] },
      { a: [2.5], b: ['7'], c: [new Date('2024-04-03')] },
    ]);
  });

  it('refuse text after numbers', async () => {
    await expect(batchesOf('a\n1\n', 'x\n')).rejects.toThrow(/line 3, column "a": "x" .*--schema/);
  });
});
