import { expect, test } from 'vitest';
import { applyChange, RowSet, ShiftList, ShiftListBuilder, TrackingRowSet, UpdateCoalescer } from '../src/index.js';
import { BASES, BLOCK, codeOf, expectSame, seeded } from './model.js';

const sorted = (keys) => [...keys].sort((a, b) => a - b);

/** A random update to `rows`, a map from key to row, within `span` keys. Shifts reach over keys that hold no row. */
function randomUpdate(draw, rows, floor, span) {
  const removed = [...rows.keys()].filter(() => draw(8) === 0);
  const gone = new Set(removed);
  const kept = sorted(rows.keys()).filter((key) => !gone.has(key));
  const builder = new ShiftListBuilder();
  const [after, moves] = [new Map(), new Map()];
  const shifts = draw(4) > 0;
  for (let start = 0, oldFree = floor, newFree = floor; start < kept.length;) {
    const group = kept.slice(start, (start += 1 + draw(4)));
    const [first, last] = [group[0], group.at(-1)];
    const room = floor + (span - 1) - kept.at(-1);
    const delta = shifts ? Math.max(newFree - first, Math.min(room, draw(9) - 4)) : 0;
    const reach = draw(1 + Math.min(3, first - oldFree, first + delta - newFree));
    builder.append(first - reach, last, delta);
    for (const key of group) {
      after.set(key + delta, rows.get(key));
      if (delta !== 0) moves.set(key, key + delta);
    }
    [oldFree, newFree] = [last + 1, last + delta + 1];
  }
  const modified = [...after.keys()].filter(() => draw(10) === 0);
  const added = Array.from({ length: draw(span / 12) }, () => floor + draw(span)).filter((key) => !after.has(key));
  for (const key of added) after.set(key, {});
  const update = {
    removed: RowSet.from(removed),
    shifts: builder.build(),
    added: RowSet.from(added),
    modified: RowSet.from(modified),
    modifiedColumns: new Set([`column${draw(5)}`]),
  };
  return { update, after, moves };
}

const SPACES = BASES.flatMap((base) => [40, 400].map((span) => [base + BLOCK - span / 2, span])).concat([
  [0, 12000],
  [2 ** 53 - 400, 400],
]);

test.each(SPACES)('shifts and tracking agree with the model from key %d over %d keys', (floor, span) => {
  const draw = seeded(span + (floor % 967));
  const set = new TrackingRowSet();
  let rows = new Map();
  for (let cycle = 0; cycle < 25; cycle++) {
    const { update, after, moves } = randomUpdate(draw, rows, floor, span);
    const { shifts } = update;
    const kept = set.difference(update.removed);
    const moved = kept.toArray().map((key) => moves.get(key) ?? key);
    expectSame(
      kept.toArray().map((key) => shifts.applyToKey(key)),
      moved,
    );
    expectSame(
      moved.map((key) => shifts.undoKey(key)),
      kept.toArray(),
    );
    expectSame(shifts.applyToCopy(kept).toArray(), moved);
    expectSame(shifts.moved(kept).toArray(), [...moves.keys()]);
    const few = kept.slice(draw(kept.size)).slice(0, 3);
    expect([...shifts.restrictTo(few)]).toEqual(
      [...shifts].filter(({ first, last }) => few.overlapsRange(first, last)),
    );

    const state = new Map(kept.toArray().map((key) => [key, rows.get(key)]));
    shifts.forEachMove(kept, 1 + draw(9), (from, to) => {
      for (let i = 0; i < from.size; i++) {
        state.set(to.at(i), state.get(from.at(i))).delete(from.at(i));
      }
    });
    expectSame(
      moved.map((key) => state.get(key)),
      moved.map((key) => after.get(key)),
    );

    applyChange(set, update).validate();
    set.track(update);
    expectSame(set.toArray(), sorted(after.keys()));
    expectSame(set.previous.toArray(), sorted(rows.keys()));
    expectSame(set.moved.toArray(), [...moves.keys()]);
    set.endCycle();
    expect([set.previous === set, set.moved.size, set.change]).toEqual([true, 0, null]);
    rows = after;
  }
});

test.each(SPACES)('coalesced updates have the effect of their parts from key %d over %d keys', (floor, span) => {
  const draw = seeded(span + (floor % 953));
  let rows = new Map([[floor + 5, {}]]);
  const coalescer = new UpdateCoalescer(RowSet.from(rows.keys()));
  for (let round = 0; round < (span > 400 ? 4 : 25); round++) {
    const before = rows;
    const touched = new Map();
    for (let parts = draw(6); parts > 0; parts--) {
      const { update, after } = randomUpdate(draw, rows, floor, span);
      coalescer.add(update);
      rows = after;
      for (const key of update.modified) touched.set(rows.get(key), update.modifiedColumns);
    }
    const update = coalescer.take();
    const [olds, news] = [new Set(before.values()), new Set(rows.values())];
    const keysWhere = (map, holds) => sorted([...map].filter(([, row]) => holds(row)).map(([key]) => key));
    expectSame(
      update.removed.toArray(),
      keysWhere(before, (row) => !news.has(row)),
    );
    expectSame(
      update.added.toArray(),
      keysWhere(rows, (row) => !olds.has(row)),
    );
    expectSame(
      update.modified.toArray(),
      keysWhere(rows, (row) => olds.has(row) && touched.has(row)),
    );
    const [from, to] = [keysWhere(before, (row) => news.has(row)), keysWhere(rows, (row) => olds.has(row))];
    expectSame(
      from.map((key) => update.shifts.applyToKey(key)),
      to,
    );
    expectSame(
      to.map((key) => update.shifts.undoKey(key)),
      from,
    );
    const named = update.modified.toArray().flatMap((key) => [...touched.get(rows.get(key))]);
    expect(named.filter((name) => !update.modifiedColumns.has(name))).toEqual([]);
    expect(update.modifiedColumns.size > 0).toBe(named.length > 0);
  }
});

test.each(BASES)('short shifts in a bitmap agree with the model, and spare a copy, from key %d', (base) => {
  const draw = seeded(base % 947);
  const floor = base + BLOCK - 8000;
  const keys = Array.from({ length: 16000 }, (_, i) => floor + i).filter(() => draw(5) < 3);
  const rows = new Map(keys.map((key) => [key, {}]));
  for (let round = 0; round < 6; round++) {
    const { update, moves } = randomUpdate(draw, rows, floor, 16000);
    const set = RowSet.from(keys).deleteAll(update.removed);
    const kept = set.toArray();
    set.validate();
    const copy = round % 2 === 0 ? set.copy() : RowSet.from(kept);
    update.shifts.apply(set).validate();
    expectSame(
      set.toArray(),
      kept.map((key) => moves.get(key) ?? key),
    );
    expectSame(copy.toArray(), kept);
    expectSame(update.shifts.undo(set).toArray(), kept);
  }
});

test('a shift list joins neighbours, and refuses shifts that cross or leave the key space', () => {
  const from = (...shifts) => ShiftList.from(shifts.map(([first, last, delta]) => ({ first, last, delta })));
  expect([...from([0, 4, 2], [5, 9, 2], [20, 30, 0])]).toEqual([{ first: 0, last: 9, delta: 2 }]);
  expect(codeOf(() => from([0, 4, 9], [5, 9, 1]))).toBe('OUT_OF_ORDER');
  expect(codeOf(() => from([0, 4, -1]))).toBe('INVALID_KEY');
  expect(codeOf(() => from([2 ** 52, 2 ** 52, 0.25]))).toBe('INVALID_KEY');
});
