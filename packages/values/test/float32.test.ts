import { expect, it } from 'vitest';
import { shortestFloat32 } from '../src/internal.js';

it.each([132.04, 0.1, -1e-7, 16777216, 3.4028235e38, 1.0000001, 0, -0, NaN, -Infinity])(
  'prints the float32 nearest to %d as that number',
  (value) => expect(shortestFloat32(Math.fround(value))).toBe(value),
);

it('gives digits that read back as the same float32', () => {
  const floats = new Float32Array(Int32Array.from({ length: 20_000 }, (_, i) => Math.imul(i, 0x9e3779b1)).buffer);
  expect([...floats].filter((value) => !Object.is(Math.fround(shortestFloat32(value)), value))).toEqual([]);
});
