// The engine looks for WebAssembly once, so these have a file to themselves.
import { afterAll, expect, test, vi } from 'vitest';
import { checkLoad, checkStream, STORIES } from './slot-stories.js';

const refuse = vi.fn(function () {
  throw new Error('Refused by the Content Security Policy');
});
vi.stubGlobal('WebAssembly', { Module: refuse });
afterAll(() => vi.unstubAllGlobals());

test.each(STORIES.filter((_, i) => i % 3 === 0))('%s get their slots where WebAssembly is forbidden', (_, columns) => {
  checkLoad(columns, 2);
  checkStream(columns, 2);
  expect(refuse).toHaveBeenCalled();
});
