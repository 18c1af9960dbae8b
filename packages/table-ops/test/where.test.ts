import { where } from '@tickframe/table-ops';
import { checkLive } from '@tickframe/testkit';
import { test } from 'vitest';

const sources = [{ schema: { K: 'string', X: 'float64', N: 'int32', B: 'bool' } }];

test.each([
  [['X > 0'], (r) => r.X !== null && r.X > 0],
  [["K == 'a' || N < 0"], (r) => r.K === 'a' || (r.N !== null && r.N < 0)],
  [['!(B && X <= N)'], (r) => r.B === false || (r.X !== null && r.N !== null && !(r.X <= r.N))],
  [['K != null', (r) => r.K.length === 1], (r) => r.K !== null && r.K.length === 1],
  [[(r) => (r.B ? r.X > 0 : r.N)], (r) => (r.B ? r.X > 0 : r.N)],
])('where %j stays equal to a plain filter', (filters, passes) => {
  checkLive({ sources, query: (t) => where(t, ...filters), expected: (rows) => rows.filter(passes) });
});
