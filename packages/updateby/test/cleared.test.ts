import { workCounters } from '@tickframe/column-source';
import { inputTable, table } from '@tickframe/table';
import { select, update, where } from '@tickframe/table-ops';
import { assertSameRows, Random, UpdateValidator } from '@tickframe/testkit';
import { UpdateGraph } from '@tickframe/update-graph';
import { op, updateBy } from '@tickframe/updateby';
import { expect, test } from 'vitest';

const SCHEMA = { Sym: 'string', Time: 'float64', X: 'float64' };
const SPECS = {
  Total: op.cumSum('X'),
  Mean: op.rollingAvg('X', 5),
  Change: op.delta('X'),
  Around: op.rollingGroup('X', { before: 1, after: 1 }),
  Recent: op.rollingMax('X', { time: 'Time', before: 10 }),
};

test.each([
  ['directly', (t) => t],
  ['through other verbs', (t) => select(update(where(t, 'X != 3'), { X: 'X * 2' }), Object.keys(SCHEMA))],
])('a table without keys starts afresh when it is cleared, %s', (_, before) => {
  const random = new Random(1);
  const graph = new UpdateGraph({ manual: true });
  const source = inputTable(SCHEMA, { graph });
  const query = (t) => updateBy(before(t), SPECS, ['Sym']);
  const result = query(source);
  const validator = new UpdateValidator(result);
  for (let cycle = 0, Time = 0; cycle < 300; cycle++) {
    const row = () => ({ Sym: random.pick(['a', 'b', null]), Time: Time++, X: random.pick([1, 3, 7.5, NaN, null]) });
    for (let writes = random.below(4); writes > 0; writes--) {
      if (random.chance(0.06)) source.clear();
      else source.add(Array.from({ length: random.below(8) }, row));
    }
    graph.tick();
    validator.check();
    assertSameRows(result.toRows(), query(table(source)).toRows());
  }
});

test('its trailing means read no old row again', () => {
  const graph = new UpdateGraph({ manual: true });
  const source = inputTable({ X: 'float64' }, { graph });
  source.add({ X: new Float64Array(1000) });
  graph.tick();
  const means = updateBy(source, { Mean: op.rollingAvg('X', 100) });
  const before = workCounters.cellsRead;
  for (let i = 0; i < 300; i++) {
    source.add([{ X: i }]);
    graph.tick();
  }
  expect(workCounters.cellsRead - before).toBe(300);
  expect(means.toColumns({ start: -1 }).Mean).toEqual([249.5]);
});
