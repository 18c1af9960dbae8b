import { suggest, unknownColumn } from '@tickframe/values/internal';
import { expect, test } from 'vitest';

const names = ['Sym', 'Size', 'Side', 'Price'];

test.each([
  ['PRICE', 'Price'],
  ['Prce', 'Price'],
  ['Smy', 'Sym'],
  ['Sizes', 'Size'],
])('%s suggests %s', (name, meant) => {
  expect(unknownColumn(name, names)).toMatchObject({
    code: 'UNKNOWN_COLUMN',
    message: `Unknown column "${name}". Did you mean "${meant}"?`,
  });
});

test('with nothing near, a few choices are listed', () => {
  expect(suggest('Volume', names)).toBe('Choose from "Sym", "Size", "Side", "Price".');
  expect(suggest('Volume', [...'abcdefghijklmno'])).toMatch(/"l" and 3 more\.$/);
  expect(suggest('Volume', [])).toBe('There are none.');
});
