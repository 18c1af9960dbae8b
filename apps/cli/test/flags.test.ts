import { table } from 'tickframe';
import { describe, expect, it } from 'vitest';
import { parseArguments } from '../src/arguments.js';
import { query } from '../src/commands/query.js';
import { planOf } from '../src/query/plan.js';

const source = table({ 'a, b': ['x', 'y', 'x'], 2024: [1, 2, 6], "Buyer's": [3, 1, 2] });
const rowsFor = (...args) => planOf(parseArguments(query, args)).apply(source).toRows();

describe('flags', () => {
  it.each([
    ['count(*)', 3],
    ['sum(2024)', 9],
    ["max(Buyer's)", 3],
    ["countWhere(`a, b` in ['x', 'z'])", 2],
    ['percentile(2024, 0.75, method=linear)', 4],
    ['wsum(2024, `2024`)', 41],
    ["sortedLast(2024, [`a, b`, Buyer's])", 2],
  ])('read the aggregation %s', (call, value) => {
    expect(rowsFor('--agg', `R=${call}`, '--agg', call)).toEqual([{ R: value, [call]: value }]);
  });

  it('count no rows as 0', () => {
    expect(rowsFor('--where', '`2024` > 9', '--agg', 'N=count()')).toEqual([{ N: 0 }]);
  });

  it('take filters and formulas in order, and names in backticks', () => {
    const args = ['--update', '`x=`=`2024` * 2', '--where', '`x=` > 2', '--sort', '`a, b`:ASC', '--select', '`x=`'];
    expect(rowsFor(...args)).toEqual([{ 'x=': 12 }, { 'x=': 4 }]);
  });

  it.each([
    [['--wher', 'x'], 'Did you mean "--where"?'],
    [['--where', '--head', '1'], '--where needs a value'],
    [['--head', '-1'], 'whole number'],
    [['--head', '1', '--head', '2'], 'given twice'],
    [['--follow=yes'], 'takes no value'],
    [['--update', 'a == 1'], 'takes NAME=FORMULA'],
    [['--sort', 'a:down'], ':asc or :desc'],
    [['--agg', 'A=summ(x)'], 'Did you mean "sum"?'],
    [['--agg', 'A=sum(x, y)'], 'sum takes 1 argument'],
    [['--agg', 'mean(2024)'], 'Did you mean "avg"?'],
    [['--agg', 'count(x)'], 'use countWhere(x != null)'],
    [['--agg', 'percentile(2024, 0.5, methd=linear)'], 'no option "methd". Did you mean "method"?'],
    [['--limit', '3'], 'Did you mean "--head"?'],
    [['--zzzzzzzzzz'], 'query --help lists the flags'],
    [['--select', ''], '--select is empty'],
    [['--sort', '-2024'], 'after a colon: 2024:desc'],
    [['--sort', '2024 ASC'], 'after a colon: 2024:asc'],
    [['--agg', 'A=sum'], 'a call such as sum(X)'],
    [['--agg', 'A=constructor(x)'], 'Unknown aggregation'],
  ])('refuse %j', (args, message) => {
    expect(() => rowsFor(...args)).toThrow(message);
  });
});
