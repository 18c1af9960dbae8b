import { blinkTable } from '@tickframe/table';
import { UpdateGraph } from '@tickframe/update-graph';
import { expect, test, vi } from 'vitest';

test('a blink table holds the rows of one cycle', () => {
  const graph = new UpdateGraph({ manual: true });
  using t = blinkTable({ S: 'string' }, { graph });
  const onUpdate = vi.fn();
  t.subscribe(onUpdate);
  for (const batches of [[['a'], ['b', 'c']], [['d']], [], [], [['e', null]]]) {
    for (const S of batches) t.add({ S });
    graph.tick();
    expect(t.toColumns().S).toEqual(batches.flat());
  }
  expect(onUpdate).toHaveBeenCalledTimes(4);
});

test('it empties by itself on an automatic graph, and keeps what a subscriber adds', async () => {
  using t = blinkTable({ X: 'int32' }, { graph: new UpdateGraph({ interval: 0 }) });
  const seen = [];
  t.subscribe(() => seen.push(t.toColumns().X) === 1 && t.add([{ X: 2 }]));
  t.add([{ X: 1 }]);
  await vi.waitFor(() => expect(seen).toEqual([[1], [2], []]));
});
