import { Decimal, encodeValue } from '@tickframe/values';
import { compareDecimals } from '@tickframe/values/internal';
import { expect, test } from 'vitest';

test.each([
  ['1.50', '1.5'],
  ['-0', '0'],
  ['-0.00', '0'],
  ['+007', '7'],
  ['.5', '0.5'],
  ['5.', '5'],
  ['100', '100'],
  ['-0.05', '-0.05'],
  ['1.25e3', '1250'],
  [1e21, '1000000000000000000000'],
  [1e-7, '0.0000001'],
  [-3n, '-3'],
])('%s is written %s', (given, text) => {
  expect(String(Decimal.from(given))).toBe(text);
  expect(encodeValue('decimal', given)).toBe(text);
});

test.each(['', '.', '-', '1e', ' 1', '1\n', '0x10', 'NaN', '1,5', '1e10001'])('%j is not a decimal', (text) => {
  expect(Decimal.parse(text)).toBeNull();
  expect(() => encodeValue('decimal', text)).toThrow('is not a valid decimal');
});

test.each([
  ['0.1', 'plus', '0.2', '0.3'],
  ['1e30', 'minus', '1e-5', `${'9'.repeat(30)}.99999`],
  ['-1.5', 'times', '0.2', '-0.3'],
  ['-7.5', 'remainder', '2', '-1.5'],
  ['-2', 'dividedBy', '3', `-0.${'6'.repeat(33)}7`],
  ['1e40', 'dividedBy', '0.5', `2${'0'.repeat(40)}`],
  [`1${'0'.repeat(33)}.5`, 'dividedBy', '1', `1${'0'.repeat(33)}`],
  [`1${'0'.repeat(32)}1.5`, 'dividedBy', '1', `1${'0'.repeat(32)}2`],
  [`1${'0'.repeat(33)}.50001`, 'dividedBy', '1', `1${'0'.repeat(32)}1`],
  ['9'.repeat(35), 'dividedBy', '1', `1${'0'.repeat(35)}`],
])('%s %s %s', (a, method, b, result) => {
  expect(String(Decimal.from(a)[method](Decimal.from(b)))).toBe(result);
});

test('a zero divisor is an error', () => {
  for (const method of ['dividedBy', 'remainder']) {
    expect(() => Decimal.from(1)[method](Decimal.from('0.0'))).toThrow('divided by zero');
  }
});

test('a negative scale multiplies', () => {
  const hundreds = new Decimal(5n, -2);
  expect([String(hundreds), hundreds.toNumber()]).toEqual(['500', 500]);
});

test('stored text compares as the numbers do', () => {
  const rising = ['-100', '-99.5', '-1.05', '-1', '-0.5', '0', '0.05', '0.5', '1', '9.99', '10'];
  rising.forEach((a, i) =>
    rising.forEach((b, j) => {
      expect(compareDecimals(a, b)).toBe(Math.sign(i - j));
      expect(Decimal.from(a).compare(Decimal.from(b))).toBe(Math.sign(i - j));
    }),
  );
});
