import { asOfJoin } from '@tickframe/join';
import { inputTable, table } from '@tickframe/table';
import { checkLive, oracle } from '@tickframe/testkit';
import { UpdateGraph } from '@tickframe/update-graph';
import { expect, test } from 'vitest';
import { checkEveryWay, columns, joined, matches } from './oracles.js';

test.each([
  ['backward', false, 'timestamp', ['K']],
  ['backward', true, 'int64', []],
  ['forward', false, 'float64', ['K']],
  ['forward', true, 'timestampNs', ['K']],
  ['forward', false, 'decimal', []],
])('%s, strict %s, by %s, on %j', (direction, strict, type, on) => {
  const sign = direction === 'backward' ? 1 : -1;
  const hasTime = ({ T }) => T !== null && !Number.isNaN(T);
  const inForce = (left, rights) => {
    const sorted = oracle.sortRows(
      matches(left, rights, on).filter(hasTime),
      { T: 'asc' },
      type === 'decimal' ? ['T'] : [],
    );
    const eligible = sorted.filter(
      ({ T }) => sign * oracle.compareValues(left.T, T, type === 'decimal') >= Number(strict),
    );
    return eligible.at(sign > 0 ? -1 : 0);
  };
  checkEveryWay(
    { K: 'bool', T: type },
    (left, right) => asOfJoin(left, right, { on, time: 'T', columns, direction, strict }),
    (lefts, rights) => lefts.map((left) => joined(left, hasTime(left) ? inForce(left, rights) : undefined)),
  );
});

test.each([
  ['backward', false, 'float64'],
  ['backward', true, 'int64'],
  ['forward', false, 'int64'],
  ['forward', true, 'float64'],
])('%s, strict %s, over %s times that ascend on the right and nearly always on the left', (direction, strict, type) => {
  const time = (step) => (type === 'int64' ? 2n ** 60n + BigInt(step) : step);
  const rights = Array.from({ length: 60 }, (_, Id) => ({
    Id,
    K: 'abc'[(Id * Id) % 7] ?? null,
    T: time(Id >> 1),
    Y: `y${Id}`,
  }));
  const sign = direction === 'backward' ? 1 : -1;
  const inForce = (left) =>
    matches(left, rights, ['K'])
      .filter(({ T }) => sign * Number(left.T - T) >= Number(strict))
      .at(sign > 0 ? -1 : 0);
  checkLive({
    sources: [
      {
        schema: { K: 'string', T: type },
        values: { T: (random, id) => (random.chance(0.05) ? null : time((id >> 1) - (random.chance(0.05) ? 9 : 2))) },
      },
    ],
    modes: ['static', 'appended', 'edited'],
    query: (left) => asOfJoin(left, table(rights), { on: ['K'], time: 'T', columns, direction, strict }),
    expected: (lefts) => lefts.map((left) => joined(left, left.T === null ? undefined : inForce(left))),
  });
});

test('a late quote touches only the trades in its interval', () => {
  const graph = new UpdateGraph({ manual: true });
  const times = Float64Array.from({ length: 5000 }, (_, i) => (i * 7919) % 5000);
  const quotes = inputTable({ T: 'float64', Bid: 'float64' }, { keys: ['T'], graph });
  const quoted = times.filter((T) => T % 10 === 0);
  quotes.add({ T: quoted, Bid: quoted });
  graph.tick();
  const result = asOfJoin(table({ T: times }), quotes, { time: 'T' });
  expect(result.toColumns().Bid).toEqual([...times].map((T) => T - (T % 10)));
  const touched = [];
  result.subscribe(({ modified }) => touched.push(result.toColumns({ keys: modified }).T.sort()));
  quotes.add([{ T: 2507, Bid: -1 }]);
  graph.tick();
  quotes.remove(quotes.toRows().filter(({ T }) => T >= 1000 && T < 4000 && T !== 2507));
  graph.tick();
  expect(touched[0]).toEqual([2507, 2508, 2509]);
  expect(result.toColumns().Bid).toEqual(
    [...times].map((T) => (T < 1000 || T >= 4000 ? T - (T % 10) : T < 2507 ? 990 : -1)),
  );
});

test('a timestamp meets a timestampNs by value, and another name brings the right time over', () => {
  const left = table({ T: [new Date(1000), new Date(1001)] });
  const right = table({ At: [1_000_000_001n, 999_999_999n] }, { schema: { At: 'timestampNs' } });
  expect(asOfJoin(left, right, { time: { T: 'At' } }).toColumns().At).toEqual([999_999_999n, 1_000_000_001n]);
});

test('refuses a time that is no number, and none at all', () => {
  const t = table({ S: ['a'] });
  expect(() => asOfJoin(t, t, { time: 'S' })).toThrow(/must be a number or a time/);
  expect(() => asOfJoin(t, t, {})).toThrow(/time must be one column/);
});
