import { UpdateGraph } from '@tickframe/update-graph';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { fail, Step } from './step.js';

beforeEach(() => void vi.useFakeTimers({ now: 0 }));
afterEach(() => {
  expect(vi.getTimerCount()).toBe(0);
  vi.useRealTimers();
});

function logged(graph) {
  const times = [];
  return { times, node: new Step(graph, 'node', [], () => times.push(Date.now())) };
}

test('requests share a cycle, and cycles keep the interval apart', () => {
  const { node, times } = logged(new UpdateGraph({ interval: 50 }));
  for (let time = 0; time < 120; time += 10) {
    node.requestCycle();
    node.requestCycle();
    vi.advanceTimersByTime(10);
  }
  vi.runAllTimers();
  expect(times).toEqual([0, 50, 100, 150]);
});

test('a timed request outlasts earlier cycles of the same node, and any delay', () => {
  const { node, times } = logged(new UpdateGraph());
  node.requestCycle(2 ** 32);
  node.requestCycle();
  vi.runAllTimers();
  expect(times).toEqual([0, 2 ** 32]);
});

test.each([1, 2, 3])('timed requests of many nodes each run on time (seed %i)', (seed) => {
  let state = seed * 7919;
  const graph = new UpdateGraph({ interval: 0 });
  const plans = Array.from({ length: 30 }, () => {
    const asked = [0, 1].map(() => 1 + ((state = (state * 48271) % 2147483647) % 500));
    const { node, times } = logged(graph);
    for (const time of asked) node.requestCycle(time);
    return { times, due: Math.min(...asked) };
  });
  vi.runAllTimers();
  expect(plans.map(({ times }) => times)).toEqual(plans.map(({ due }) => [due]));
});

test('a manual graph sets no timer, and goes by its own time', () => {
  let now = 0;
  const graph = new UpdateGraph({ manual: true, now: () => now });
  const node = new Step(graph, 'node');
  node.requestCycle(100);
  expect(vi.getTimerCount()).toBe(0);
  const runs = [99, 100, 101].map((time) => {
    now = time;
    graph.tick();
    return node.runs;
  });
  expect(runs).toEqual([0, 1, 1]);
});

test('a node that is released or fails gives up its timer', () => {
  const graph = new UpdateGraph();
  const released = new Step(graph, 'released');
  released.requestCycle(1000);
  released.release();
  expect(vi.getTimerCount()).toBe(0);
  const broken = new Step(graph, 'broken', [], () => fail('oops'));
  new Step(graph, 'child', [broken]).requestCycle(1000);
  broken.requestCycle();
  vi.advanceTimersByTime(1);
  expect([broken.runs, vi.getTimerCount()]).toEqual([1, 0]);
});
