import { dropColumns, select } from '@tickframe/table-ops';
import { checkLive } from '@tickframe/testkit';
import { COLUMN_TYPES } from '@tickframe/values';
import { test } from 'vitest';

const sources = [{ schema: Object.fromEntries(COLUMN_TYPES.map((type) => [type, type])) }];

test('select keeps the named columns', () => {
  checkLive({
    sources,
    query: (t) => select(t, ['string', 'Id']),
    expected: (rows) => rows.map(({ string, Id }) => ({ string, Id })),
  });
});

test('dropColumns keeps a column of every type', () => {
  checkLive({ sources, query: (t) => dropColumns(t, ['Id']), expected: (rows) => rows.map(({ Id, ...rest }) => rest) });
});
