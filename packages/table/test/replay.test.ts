import { replay, table } from '@tickframe/table';
import { UpdateGraph } from '@tickframe/update-graph';
import { expect, test, vi } from 'vitest';

const MILLIS = [null, 1000, 1000, 1400, 1200, null, 3000];

test.each([
  ['timestamp', (millis) => new Date(millis)],
  ['timestampNs', (millis) => 1_700_000_000_000_000_000n + BigInt(millis) * 1_000_000n],
  ['int32', (millis) => millis],
])('a %s column sets the pace, and null or late rows keep their place', (type, convert) => {
  let now = 70;
  const graph = new UpdateGraph({ manual: true, now: () => now });
  const source = table({ T: MILLIS.map((millis) => millis && convert(millis)) }, { schema: { T: type } });
  using t = replay(source, { time: 'T', speed: 2 }, { graph });
  expect([70, 269, 270, 1069, 1070].map((time) => ((now = time), graph.tick(), t.size))).toEqual([3, 3, 6, 6, 7]);
  expect(t.toRows()).toEqual(source.toRows());
});

test('the graph sleeps until the next row, and goes idle after the last', () => {
  vi.useFakeTimers();
  try {
    const graph = new UpdateGraph();
    using t = replay(table({ T: [0, 60_000, 120_000] }), { time: 'T' }, { graph });
    vi.advanceTimersByTime(121_000);
    expect([t.size, graph.stats().cycles, vi.getTimerCount()]).toEqual([3, 3, 0]);
  } finally {
    vi.useRealTimers();
  }
});

test('a bad pace is refused', () => {
  const t = table({ T: [1], S: ['a'] });
  expect(() => replay(t, {})).toThrow('{ rowsPerTick } or { time, speed }');
  expect(() => replay(t, { time: 'T', speed: 0 })).toThrow('speed must be a number above 0');
  expect(() => replay(t, { time: 'S' })).toThrow('"S" is string');
});
