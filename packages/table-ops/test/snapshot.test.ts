import { scope } from '@tickframe/liveness';
import { inputTable } from '@tickframe/table';
import { snapshot, snapshotWhen, sort, where } from '@tickframe/table-ops';
import { assertSameRows, EditGenerator, Random, UpdateValidator, withRandomShifts } from '@tickframe/testkit';
import { expect, test } from 'vitest';
import { checkBlink, manualGraph, nodeNames } from './fixtures.js';

const source = { schema: { K: 'string', X: 'float64', L: 'list' } };

test('a snapshot is static, and outlives its source', () => {
  const graph = manualGraph();
  const copy = scope(() => {
    const t = inputTable({ K: 'string', N: 'int8' }, { keys: ['K'], graph });
    t.add({ K: ['a', 'b'], N: [2, 1] });
    graph.tick();
    const taken = snapshot(sort(t, 'N'));
    t.add([{ K: 'a', N: 0 }]);
    graph.tick();
    return taken;
  });
  expect([copy.isLive, nodeNames(graph), copy.columns[1].type]).toEqual([false, [], 'int8']);
  expect(copy.toColumns()).toEqual({ K: ['b', 'a'], N: [1, 2] });
});

test.each([1, 2, 3, 4, 5, 6])('snapshotWhen catches up only when the trigger ticks, seed %i', (seed) => {
  const [graph, random] = [manualGraph(), new Random(seed)];
  const generator = new EditGenerator(source, random, graph);
  const trigger = inputTable({ N: 'int32' }, { graph });
  generator.append(10);
  graph.tick();
  const copy = snapshotWhen(seed % 2 ? withRandomShifts(generator.table, random) : generator.table, trigger);
  using validator = new UpdateValidator(copy);
  let expected = generator.rows;
  for (let cycle = 0; cycle < 60; cycle++) {
    generator.edit();
    if (random.chance(0.3)) {
      trigger.add([{ N: cycle }]);
      expected = generator.rows;
    }
    graph.tick();
    validator.check();
    assertSameRows(copy.toRows(), expected);
  }
});

test('snapshotWhen holds on to the rows of a blink table', () => {
  let [held, fired] = [[], false];
  checkBlink(
    (t) => (([held, fired] = [[], false]), snapshotWhen(t, where(t, 'N == 3'))),
    (rows) => {
      const fires = rows.some(({ N }) => N === 3);
      if (fires || fired) held = rows;
      fired = fires;
      return held;
    },
  );
});
