import { timeTable } from '@tickframe/table';
import { UpdateGraph } from '@tickframe/update-graph';
import { expect, test, vi } from 'vitest';

test('a row comes at the end of each period, and a late cycle catches up', () => {
  let now = 500;
  const graph = new UpdateGraph({ manual: true, now: () => now });
  using t = timeTable('1s', { graph });
  const sizes = [500, 1499, 1500, 900, 4600].map((time) => ((now = time), graph.tick(), t.size));
  expect(sizes).toEqual([0, 0, 1, 1, 4]);
  expect(t.toColumns().Time.map(Number)).toEqual([1500, 2500, 3500, 4500]);
  expect(() => timeTable('1us', { graph })).toThrow('at least a millisecond');
});

test('it ticks by itself, and lets go of its timer when closed', () => {
  vi.useFakeTimers();
  try {
    const t = timeTable(100, { graph: new UpdateGraph() });
    vi.advanceTimersByTime(350);
    expect(t.size).toBe(3);
    t.close();
    expect(vi.getTimerCount()).toBe(0);
  } finally {
    vi.useRealTimers();
  }
});
