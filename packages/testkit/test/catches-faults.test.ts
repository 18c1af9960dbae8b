import { chunkSize } from '@tickframe/chunk';
import { RowSet, ShiftList } from '@tickframe/rowset';
import { derive, DerivedNode } from '@tickframe/table/internal';
import { checkLive } from '@tickframe/testkit';
import { expect, test } from 'vitest';

/** A verb that copies column X, and then tells it wrong in one way. */
function copyVerb({ publish = (update) => update, keepsPrevious = true, leaks = false }) {
  class CopyNode extends DerivedNode {
    constructor(source) {
      super(source, { name: 'copy', sharesRows: true });
      this.values = this.store('float64');
      this.addColumn('X', this.values);
      if (!keepsPrevious) {
        const reader = this.values.reader();
        this.values.reader = () => ({ getChunk: (keys) => reader.getChunk(keys, false), close() {} });
      }
      if (leaks) this.retain();
      this.rowsChanged();
      this.copy(source.rows);
    }

    onUpdate(update) {
      this.rowsChanged(update);
      this.copy(update.added.union(update.modified));
      this.publish(publish(update));
    }

    copy(rows) {
      const reader = this.source.column('X').reader();
      rows.forEachSequence(chunkSize(), (keys) => this.values.write(keys, reader.getChunk(keys)));
      reader.close();
    }
  }
  return (t) => derive(t, (source) => new CopyNode(source));
}

const check = (fault, expected = (rows) => rows.map(({ X }) => ({ X }))) =>
  checkLive({ sources: [{ schema: { X: 'float64' } }], query: copyVerb(fault), expected, cycles: 15 });

test('a right verb passes', () => {
  expect(() => check({})).not.toThrow();
});

test.each([
  [
    'drops its modified rows',
    { publish: (update) => ({ ...update, modified: RowSet.empty() }) },
    /but the updates give/,
  ],
  [
    'names the wrong column',
    { publish: (update) => ({ ...update, modifiedColumns: new Set(['Y']) }) },
    /but the updates give/,
  ],
  ['drops its shifts', { publish: (update) => ({ ...update, shifts: ShiftList.empty }) }, /added sources.*key/],
  ['has no previous values', { keepsPrevious: false }, /The previous state has/],
  ['is never freed', { leaks: true }, /left nodes alive/],
])('a verb that %s is caught', (_, fault, message) => {
  expect(() => check(fault)).toThrow(message);
});

test('a result that differs from the oracle is caught, with its seed', () => {
  expect(() => check({}, (rows) => rows.slice(1).map(({ X }) => ({ X })))).toThrow(/static sources, seed 1, cycle 1/);
});
