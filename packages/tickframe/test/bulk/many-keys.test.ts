// Some paths open only past tens of thousands of different keys.
import { Random } from '@tickframe/testkit';
import { agg, inputTable, scope, table, UpdateGraph } from 'tickframe';
import { expect, test } from 'vitest';
import { compare, SEEDS } from './check-load.js';
import { decimal } from './kinds.js';
import { summaries } from './naive.js';

const textOf = (n) =>
  n % 1000 === 7 ? null : `order-${Math.imul(n, 0x9e3779b1) >>> 0}`.padEnd(n % 100 === 3 ? 70 : 0);

// A column gives up its dictionary at 65,536 texts, and then keeps the hash of each cell that is read as a key.
test.each(SEEDS.flatMap((seed) => [2 * seed, 2 * seed + 1]))('unique texts are found after edits (seed %i)', (seed) =>
  scope(() => {
    const random = new Random(seed);
    const graph = new UpdateGraph({ manual: true });
    const input = inputTable({ Id: 'int32', Text: 'string' }, { keys: ['Id'], graph });
    const model = new Map();
    const write = (Id, numberOf = (id) => id) => {
      const Text = Id.map((id) => textOf(numberOf(id)));
      input.add({ Id, Text });
      Id.forEach((id, i) => model.set(id, Text[i]));
    };
    const range = (start, end) => Array.from({ length: end - start }, (_, i) => start + i);
    write(range(0, seed % 2 === 0 ? 67_000 : 60_000));
    graph.tick();
    const wanted = new Set(range(0, 3000).map(() => textOf(random.below(90_000))));
    const found = input.whereIn(table({ Text: [...wanted] }), ['Text']).select(['Id']);
    const repeats = input.aggBy({ Count: agg.count() }, ['Text']).where('Count > 1');
    const edits = [
      () => {},
      () => write([...range(0, 500), ...range(67_000, 75_000)], (id) => (id < 500 ? random.below(90_000) : id)),
      () => {
        input.remove({ Id: range(100, 9000) });
        for (const id of range(100, 9000)) model.delete(id);
        write(
          range(0, 2000).map(() => 9000 + random.below(50_000)),
          () => random.below(90_000),
        );
      },
    ];
    for (const edit of edits) {
      edit();
      graph.tick();
      const counts = new Map();
      for (const text of model.values()) counts.set(text, (counts.get(text) ?? 0) + 1);
      const ids = [...model.keys()].filter((id) => wanted.has(model.get(id)));
      expect(found.toColumns().Id.join()).toBe(ids.join());
      const repeated = [...counts].filter(([, count]) => count > 1).map(([Text, Count]) => ({ Text, Count }));
      compare(repeats.toRows(), repeated, { sortBy: ['Text'] });
    }
  }),
);

// Past 16,384 new keys a load gives all the other rows their slots first, and large state is then fetched in batches.
test.each(SEEDS)('sums and extremes of very many groups (seed %i)', (seed) => {
  const random = new Random(seed);
  const rows = Array.from({ length: 50_000 }, () => {
    const n = random.below(200) - 100;
    return { K: random.below(100_000) ** 2, F: n / 4, L: BigInt(n) << 40n, D: decimal(n, 2), Cents: n };
  });
  const specs = { F: agg.sum('F'), L: agg.sum('L'), D: agg.sum('D'), Most: agg.max('F') };
  const expected = summaries(rows, ['K'], (group) => {
    const cents = group.reduce((sum, { Cents }) => sum + Cents, 0);
    return { F: cents / 4, L: BigInt(cents) << 40n, D: decimal(cents, 2), Most: Math.max(...group.map(({ F }) => F)) };
  });
  compare(
    table(rows, { schema: { D: 'decimal' } })
      .aggBy(specs, ['K'])
      .toRows(),
    expected,
  );
});

// Sums that are in heavy use share four megabytes of WebAssembly memory, and all move out when that is full.
test('live sums stay right while they crowd each other out of WebAssembly memory', () =>
  scope(() => {
    const graph = new UpdateGraph({ manual: true });
    const input = inputTable({ K: 'int32', V: 'int64' }, { graph });
    const sums = Array.from({ length: 50 }, (_, n) =>
      input.updateView({ V: `V * ${n}${n % 2 ? '.0' : ''}` }).aggBy({ Sum: agg.sum('V') }, ['K']),
    );
    const K = Int32Array.from({ length: 8000 }, (_, i) => i % 4000);
    for (let cycle = 0; cycle < 3; cycle++) {
      input.add({ K, V: BigInt64Array.from(K, BigInt) });
      graph.tick();
    }
    sums.forEach((result, n) =>
      expect(result.toColumns().Sum.join()).toBe(
        K.subarray(0, 4000)
          .map((key) => 6 * n * key)
          .join(),
      ),
    );
  }));
