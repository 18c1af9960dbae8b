import { Decimal } from '@tickframe/values';
import { expect, it } from 'vitest';
import { Arena, ColumnAssembler, decimalValues, halvesOf, textValues, timeValues, valueAt } from '../src/internal.js';

const all = (values) => Array.from(values.values, (_, i) => valueAt(values, i));
const decimals = (units, scale, nulls) => {
  const limbs = halvesOf(BigInt64Array.from(units.flatMap((each) => [BigInt.asIntN(64, each), each >> 64n])));
  return decimalValues(limbs, 4, scale, new Arena(), nulls);
};

it.each([
  [[1250n, -7000n, 0n], 3, 2],
  [[10n ** 15n - 1n, 1n - 10n ** 15n], 0, 0],
  [[10n ** 15n], 0, undefined],
  [[10n ** 15n], 1, 0],
  [[-123456789012345n * 10n ** 13n, 1n], 18, 18],
  [[1234567890123456n * 10n ** 13n], 18, undefined],
  [[-(10n ** 30n) - 1n], 18, undefined],
  [[5n], 23, undefined],
])('holds the units %s at scale %i as words of %s places', (units, scale, places) => {
  const values = decimals(units, scale);
  expect([all(values), values.scale]).toEqual([units.map((each) => new Decimal(each, scale).toString()), places]);
});

it('takes no notice of what lies under a null', () => {
  const nulls = Uint8Array.of(0, 1);
  expect(decimals([15n, 10n ** 30n + 1n], 1, nulls).scale).toBe(1);
  expect(all(timeValues(BigInt64Array.of(-1000n, 1n - 2n ** 63n), 1e3, new Arena(), nulls))).toEqual([
    new Date(-1),
    null,
  ]);
});

it('turns words into text when a later decimal has none', () => {
  const assembler = new ColumnAssembler(5);
  assembler.add(decimals([1n], 7), undefined, Uint8Array.of(1, 0));
  assembler.add(decimals([10n ** 20n + 1n], 7));
  assembler.add(decimals([5n, -20n], 1), Int32Array.of(1, 0));
  expect(all(assembler.finish())).toEqual([null, '0.0000001', '10000000000000.0000001', '-2', '0.5']);
});

it('gives up a dictionary of texts that do not repeat, and keeps one of texts that do', () => {
  for (const [different, isCoded] of [
    [70_000, false],
    [300, true],
  ]) {
    const texts = Array.from({ length: 70_000 }, (_, i) => `t${i % different}`);
    const assembler = new ColumnAssembler(texts.length);
    for (const part of [texts.slice(0, 500), texts.slice(500)]) assembler.add({ type: 'string', values: part });
    const values = assembler.finish();
    expect([values.entries !== undefined, all(values).join()]).toEqual([isCoded, texts.join()]);
  }
});

it('refuses texts that are UTF-8 only when they are joined', () => {
  const spans = { bytes: new TextEncoder().encode('aé'), starts: Int32Array.of(0, 2), ends: Int32Array.of(2, 3) };
  expect(() => textValues(spans)).toThrow('not valid');
});
