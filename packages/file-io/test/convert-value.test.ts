import { expect, it } from 'vitest';
import { convertValue } from '../src/internal.js';

it.each([
  ['string', '132.04'],
  ['decimal', '132.04'],
  ['float64', Math.fround(132.04)],
])('converts a float32 to %s', (type, converted) => {
  expect(convertValue(Math.fround(132.04), 'float32', type)).toBe(converted);
});
