import { Chunk } from '@tickframe/chunk';
import { compileFilter, expr } from '@tickframe/expression';
import { RowSequence } from '@tickframe/rowset';
import { table } from '@tickframe/table';
import { Random } from '@tickframe/testkit';
import { expect, test } from 'vitest';
import { plainKernel, simdKernel } from '../src/sieves/range-kernel.js';
import { sieveOf } from '../src/sieves/sieve.js';

const INTS = [0, 1, -1, 2, 500, 2 ** 31 - 1, -(2 ** 31)];
const FLOATS = [...INTS, -0, 0.5, -1.5, 1 + 2 ** -52, 5e-324, -5e-324, 2 ** 31, 1e300, Infinity, -Infinity, NaN];
const flagsOf = (words, size) => Array.from({ length: size }, (_, i) => ((words[i >> 5] >>> i) & 1) === 1);

test('both range kernels mark the rows in range, and no bit beyond the last row', () => {
  const random = new Random(1);
  const kernels = [plainKernel, simdKernel()];
  for (let round = 0; round < 400; round++) {
    const size = random.pick([1, 31, 32, 33, 100, 4095, 4096]);
    const values =
      round % 2
        ? Int32Array.from({ length: size }, () => random.pick(INTS))
        : Float64Array.from({ length: size }, () => random.pick(FLOATS));
    const nulls = random.chance(0.5) ? Uint8Array.from(values, () => +random.chance(0.2)) : null;
    const [low, high] = [random.pick(FLOATS), random.pick(FLOATS)];
    const bits = 32 * Math.ceil(size / 32);
    const expected = Array.from({ length: bits }, (_, i) => values[i] >= low && values[i] <= high && !nulls?.[i]);
    for (const kernel of kernels) {
      const words = new Int32Array(128).fill(-1);
      kernel(new Chunk(values, size, nulls), low, high, words);
      expect(flagsOf(words, bits).join(), `${low} to ${high}`).toBe(expected.join());
    }
  }
});

test('a sieve passes exactly the rows in which its filter reads true', () => {
  const random = new Random(2);
  const column = (choices) => Array.from({ length: 200 }, () => (random.chance(0.1) ? null : random.pick(choices)));
  const source = table({ I: column(INTS), F: column(FLOATS), S: column(['a', 'b']) }, { schema: { I: 'int32' } });
  const columns = new Map(source.columns.map(({ name }) => [name, source.column(name)]));
  const comparisons = FLOATS.flatMap((x) => [
    ...[expr`I < ${x}`, expr`I <= ${x}`, expr`I > ${x}`, expr`I >= ${x}`, expr`I == ${x}`, expr`I != ${x}`],
    ...[expr`F < ${x}`, expr`F <= ${x}`, expr`F > ${x}`, expr`F >= ${x}`, expr`F == ${x}`, expr`${x} < F`],
  ]);
  const any = () => random.pick(comparisons);
  const chains = comparisons.flatMap((a) => [expr`${a} && ${any()} || S < 'b'`, expr`!(${a} || ${any()}) && ${any()}`]);
  for (const filter of [...comparisons, ...chains]) {
    const compiled = compileFilter(filter, columns).column;
    const sieve = sieveOf(compiled);
    for (const keys of [new RowSequence().setRange(3, 190), RowSequence.of(1, 5, 8, 13, 199)]) {
      const expected = Array.from({ length: keys.size }, (_, i) => compiled.get(keys.at(i)) === true);
      expect(flagsOf(sieve.sift(keys), keys.size).join(), String(filter)).toBe(expected.join());
    }
    sieve.close();
  }
});
