import { CodeCache, IdTable } from '@tickframe/chunk/internal';
import { expect, test } from 'vitest';
import { seeded } from './random-chunks.js';

test.each([5, 60, 3000])('an id table over %i words follows a Map, and reuses its ids', (words) => {
  const { below, pick } = seeded(words);
  const table = new IdTable();
  const model = new Map();
  let peak = 0;
  for (let step = 0; step < 8000; step++) {
    const pair = [below(words) << pick([0, 20]), pick([0, -1, 2 ** 21])];
    const id = model.get(`${pair}`) ?? -1;
    expect([table.find(...pair), table.has(id), table.size]).toEqual([id, id >= 0, model.size]);
    if (id < 0) {
      model.set(`${pair}`, table.assign(...pair));
    } else if (below(2)) {
      table.delete(id);
      model.delete(`${pair}`);
      expect(table.has(id)).toBe(false);
    }
    peak = Math.max(peak, model.size);
  }
  expect(table.idLimit).toBe(peak);
  expect([...model.values()].map((id) => `${table.low(id)},${table.high(id)}`)).toEqual([...model.keys()]);
  table.clear();
  expect([table.size, table.find(0, 0), table.assign(7, 0), table.assign(0, 0)]).toEqual([0, -1, 0, 1]);
});

test('a code cache lasts while the dictionary only grows', () => {
  const dictionary = { entries: [null, 'a'], generation: 0 };
  const cache = new CodeCache();
  const rememberThen = (change) => {
    cache.entriesFor(dictionary);
    cache.remember(1, 7);
    return cache.entriesFor(change() ?? dictionary)[1];
  };
  expect(rememberThen(() => void dictionary.entries.push('b', 'c'))).toBe(7);
  expect(rememberThen(() => void dictionary.generation++)).toBe(CodeCache.UNKNOWN);
  expect(rememberThen(() => ({ ...dictionary }))).toBe(CodeCache.UNKNOWN);
});
