// A group is a flat list until it has 256 rows and an edit would have to move them.
import { GroupRows } from '@tickframe/grouping';
import { expect, test } from 'vitest';
import { randomFrom, SEEDS } from './slot-stories.js';

test.each(SEEDS)('groups follow sorted arrays as they grow past a short list and empty again (seed %i)', (seed) => {
  const below = randomFrom(seed);
  const groups = new GroupRows();
  const model = Array.from({ length: 6 }, () => []);
  const add = (keys, key) => keys.splice(keys.findLastIndex((other) => other < key) + 1, 0, key);
  for (let step = 0; step < 24_000; step++) {
    const slot = below(model.length);
    const keys = model[slot];
    // The first two slots are only appended to, and lose rows only at their ends.
    const fresh = slot < 2 ? (keys.at(-1) ?? 2 ** 40) + 1 + below(3) : below(3000);
    const old = keys[slot < 2 ? below(2) * (keys.length - 1) : below(keys.length || 1)] ?? 0;
    const action = below(10);
    if (action < (step % 12_000 < 6000 ? 7 : 1)) {
      groups.add(slot, fresh);
      if (!keys.includes(fresh)) add(keys, fresh);
    } else if (action < 9) {
      groups.delete(slot, old);
      groups.delete(slot, 5000);
      if (keys.length > 0) keys.splice(keys.indexOf(old), 1);
    } else if (keys.length > 0 && slot >= 2) {
      const to = below(2) === 0 ? fresh : old + 1;
      if (keys.includes(to)) continue;
      groups.move(slot, old, to);
      keys.splice(keys.indexOf(old), 1);
      add(keys, to);
    }
    if (step % 40 > 0) continue;
    expect([groups.sizeOf(slot), groups.first(slot), groups.last(slot)]).toEqual([keys.length, keys[0], keys.at(-1)]);
    expect((slot % 2 === 0 ? groups.rowsOf(slot) : groups.peek(slot)).toArray().join()).toBe(keys.join());
  }
});

test.each([3, 1000])('the rows that were taken of a group of %i outlast its edits', (size) => {
  const groups = new GroupRows();
  for (let key = 0; key < size; key++) groups.add(0, 2 * key);
  const taken = groups.rowsOf(0);
  groups.add(0, 1);
  groups.clear(0);
  groups.add(0, 7);
  expect([taken.size, taken.has(1), groups.rowsOf(0).toArray()]).toEqual([size, false, [7]]);
});
