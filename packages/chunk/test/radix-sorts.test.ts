import { Chunk, sortPositions, WritableChunk } from '@tickframe/chunk';
import { expect, test } from 'vitest';

const randomFrom = (state) => (limit) => (state = (state * 48271) % 2147483647) % limit;

const textOf = (units, length, below) => Array.from({ length }, () => units[below(units.length)]).join('');
const EDGES = [NaN, -0, 0, Infinity, -Infinity, 5e-324, -5e-324, 1, 1 + 2 ** -52, -1, -1 - 2 ** -52];

/** Each makes a value. They differ in which of their bits or code units tell them apart. */
const VALUES = {
  'whole doubles': ['float64', (below) => below(5000)],
  'times of one year': ['float64', (below) => 1.7e12 + 16 * below(2e9) + below(2)],
  'doubles that differ in their low word': ['float64', (below) => -1 - below(900) * 2 ** -52],
  'doubles that tie in their first 32 bits': ['float64', (below) => (below(40) - 20) * (1 + below(4) * 2 ** -50)],
  'doubles at the edges': ['float64', (below) => EDGES[below(EDGES.length)]],
  'int64 around zero': ['int64', (below) => BigInt(below(2000) - 1000)],
  'int64 across a carry': ['int64', (below) => 2n ** 62n - BigInt(below(9)) * 2n ** 31n + BigInt(below(3))],
  'int64 of any size': ['int64', (below) => BigInt.asIntN(64, BigInt(below(2e9)) << BigInt(below(40)))],
  'texts of zeros': ['object', (below) => textOf(['\0', '\0', '\0', 'a'], below(11), below)],
  'texts of Latin-1': ['object', (below) => textOf(['a', '\x7f', '\x80', 'ÿ'], below(7), below)],
  'texts of surrogates': ['object', (below) => textOf(['ÿ', 'Ā', '\ud83d', '\ude00', '\uffff', '\0'], below(6), below)],
  'texts with a long prefix': [
    'object',
    (below) => 'https://example.com/'.repeat(9).slice(0, 170 + below(9)) + below(99),
  ],
  'texts that turn wide late': ['object', (below) => `${below(20)}....${below(300) === 0 ? '€' : below(99)}`],
};

const rankOf = (value) => (value === null ? 0 : Number.isNaN(value) ? 2 : 1);
const compare = (a, b) => rankOf(a) - rankOf(b) || (a < b ? -1 : a > b ? 1 : 0);

function coded(values) {
  const entries = [...new Set([null, ...values])];
  const codes = new Map(entries.map((text, code) => [text, code]));
  const nulls = Uint8Array.from(values, (value) => value === null);
  return new Chunk(
    Int32Array.from(values, (text) => codes.get(text)),
    values.length,
    nulls,
    { entries, generation: 0 },
  );
}

test.each(Object.keys(VALUES))('%s sort stably, as a comparison sort has them', (name) => {
  const [lane, valueOf] = VALUES[name];
  for (let seed = 1; seed <= Number(process.env.BULK_SEEDS ?? 1); seed++) {
    const below = randomFrom(seed);
    for (const size of [2, 30, 300, 5000]) {
      const values = Array.from({ length: size }, () => (size !== 300 && below(20) === 0 ? null : valueOf(below)));
      const chunks = [WritableChunk.from(lane, values), ...(lane === 'object' ? [coded(values)] : [])];
      // A few positions among many entries sort otherwise than all of them do.
      for (const [descending, stride] of [
        [false, 1],
        [true, 1],
        [true, 50],
      ]) {
        const positions = values.map((_, i) => size - 1 - i).filter((i) => i % stride === 0);
        const expected = positions.toSorted((a, b) => (descending ? -1 : 1) * compare(values[a], values[b]));
        for (const chunk of chunks) {
          const actual = Int32Array.from(positions);
          sortPositions(chunk, actual, { descending });
          expect(actual.join()).toBe(expected.join());
        }
      }
    }
  }
});
