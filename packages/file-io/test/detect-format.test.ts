import { Readable } from 'node:stream';
import { expect, it } from 'vitest';
import { detectFormat } from '../src/internal.js';

it.each([
  ['{"a":1}', 'json'],
  [' [\n {"a":1}]', 'json'],
  ['[]', 'json'],
  ['[[1709510400000,"6.5"]]', 'json'],
  ['[\n  [\n    "a"', 'json'],
  ['[[null,1]]', 'json'],
  ['["a",1]\n["b",2]', 'json'],
  ['[Date],[Price]\n1,2', 'csv'],
  ['[[Page]],Views\nx,2', 'csv'],
  ['[0,10],[10,20]\n1,2', 'csv'],
  ['[1]\n2', 'csv'],
  ['[],a\n1,2', 'csv'],
])('takes %j for %s, whole or a character at a time', async (text, format) => {
  for (const input of [text, Readable.from([...text])]) expect((await detectFormat(input, {}))[0]).toBe(format);
});

it.each(['[{"', '[[1,', '[1,2]\n', '[a],b\n'])('waits for no more than %j', async (text) => {
  async function* open() {
    yield text;
    throw new Error('It waited');
  }
  await expect(detectFormat(open(), {})).resolves.toHaveLength(2);
});
