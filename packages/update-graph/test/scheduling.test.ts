import { LogicalClock, UpdateGraph } from '@tickframe/update-graph';
import { expect, onTestFinished, test, vi } from 'vitest';
import { fail, Step } from './step.js';

const coded = (code) => expect.objectContaining({ code });

function setUp() {
  const errors = [];
  const graph = new UpdateGraph({ manual: true, onError: (error) => errors.push(error.message) });
  const source = new Step(graph, 'source');
  const tick = () => {
    source.requestCycle();
    graph.tick();
  };
  return { graph, source, tick, errors };
}

test.each([1, 2, 3, 4, 5, 6, 7, 8])('a graph that is rewired as it runs equals a recompute (seed %i)', (seed) => {
  let state = seed * 7919;
  const below = (limit) => (state = (state * 48271) % 2147483647) % limit;
  const graph = new UpdateGraph({ manual: true, onError: (error) => fail(error) });
  const nodes = [];
  // A node depends only on those of a lower rank, so rewiring makes no loop.
  const lowerThan = (rank) => nodes.filter((node) => node.rank < rank && below(8) === 0);
  const valueOf = (node, read) => [...node.inputs].reduce((sum, input) => (sum + read(input)) % 5, node.own);
  const make = (rank) => {
    const inputs = new Set(lowerThan(rank));
    const node = Object.assign(new Step(graph, 'node', [...inputs]), { rank, inputs, own: below(5), changedAt: -1 });
    node.value = valueOf(node, ({ value }) => value);
    node.work = () => {
      node.hadCause = node.asked || [...inputs].some(({ changedAt }) => changedAt === graph.clock.step);
      for (const parent of below(3) === 0 ? lowerThan(rank) : []) {
        if (inputs.delete(parent)) {
          node.removeParent(parent);
        } else {
          node.addParent(parent);
          inputs.add(parent);
        }
      }
      if (below(20) === 0 && nodes.length < 60) make(rank - 0.5);
      const before = node.value;
      node.value = valueOf(node, ({ value }) => value);
      if (node.value !== before) node.changedAt = graph.clock.step;
      return node.value !== before;
    };
    node.listen(() => (node.heard += 1));
    nodes.push(Object.assign(node, { heard: 0 }));
  };
  for (let i = 0; i < 25; i++) make(below(1000));
  for (let cycle = 0; cycle < 60; cycle++) {
    for (const node of nodes) {
      Object.assign(node, { runs: 0, heard: 0, asked: below(10) === 0 });
      if (!node.asked) continue;
      node.own = below(5);
      node.requestCycle();
    }
    graph.tick();
    const fresh = new Map();
    for (const node of nodes.toSorted((a, b) => a.rank - b.rank))
      fresh.set(
        node,
        valueOf(node, (input) => fresh.get(input)),
      );
    expect(nodes.map(({ error, value, runs, heard }) => [error, value, runs, heard])).toEqual(
      nodes.map((node) => [
        null,
        fresh.get(node),
        node.runs && Number(node.hadCause),
        Number(node.changedAt === graph.clock.step),
      ]),
    );
  }
});

test('a refused loop leaves the order as it was', () => {
  const { graph, source, tick } = setUp();
  const order = [];
  const step = (name, parents) => new Step(graph, name, parents, () => order.push(name));
  const a = step('a', [source]);
  const c = step('c', [step('b', [a]), source]);
  expect(() => a.addParent(c)).toThrow(coded('CYCLE'));
  expect(() => a.addParent(a)).toThrow(coded('CYCLE'));
  expect(() => a.addParent(setUp().source)).toThrow(coded('GRAPH_MISMATCH'));
  tick();
  expect(order).toEqual(['a', 'b', 'c']);
});

test('a failure stops the node and its descendants for good, and nothing else', () => {
  const { graph, source, tick, errors } = setUp();
  const broken = new Step(graph, 'broken', [source], () => fail('oops'));
  const [below, beside] = [new Step(graph, 'below', [broken, source]), new Step(graph, 'beside', [source])];
  const [onChange, onError] = [vi.fn(), vi.fn()];
  below.listen(onChange, onError);
  broken.listen(onChange);
  tick();
  tick();
  expect([broken.runs, below.runs, beside.runs, onChange.mock.calls.length]).toEqual([1, 0, 2, 0]);
  expect([onError.mock.calls, errors]).toEqual([[[coded('UPDATE_FAILED')]], ['broken failed: oops']]);
  expect(() => beside.addParent(below)).toThrow('oops');
  below.listen(onChange, onError);
  expect(onError).toHaveBeenCalledTimes(2);
  for (const node of [below, broken, beside, source]) node.release();
  expect(graph.stats().nodes).toEqual([]);
});

test('a listener added during a cycle hears later ones, and one removed hears no more', () => {
  const { graph, source, tick } = setUp();
  const log = [];
  const child = new Step(graph, 'child', [source], (self) => self.runs > 1 || self.listen(() => log.push('from run')));
  const stopFirst = source.listen(() => {
    log.push('first');
    for (const stop of [stopFirst, stopSecond, stopSecond]) stop();
    source.listen(() => log.push(`late ${child.runs}`));
  });
  const stopSecond = source.listen(() => log.push('second'));
  tick();
  tick();
  expect(log).toEqual(['first', 'late 2', 'from run']);
});

test('a listener may ask for a cycle or wake a node, but not run one', () => {
  const { graph, source, tick, errors } = setUp();
  const other = new Step(graph, 'other');
  const stop = source.listen(() => {
    stop();
    source.requestCycle();
    other.wake();
    graph.tick();
  });
  tick();
  expect([source.runs, other.runs, errors]).toEqual([1, 0, [expect.stringContaining('cannot start')]]);
  graph.tick();
  expect([source.runs, other.runs]).toEqual([2, 1]);
});

test('every listener is called even when onError throws', () => {
  const graph = new UpdateGraph({ manual: true, onError: (error) => fail(`again: ${error.message}`) });
  const [source, last] = [new Step(graph, 'source'), vi.fn()];
  source.listen(() => fail('listener'));
  source.listen(last);
  source.requestCycle();
  expect(() => graph.tick()).toThrow('again: listener');
  graph.tick();
  expect([last.mock.calls.length, graph.clock.state]).toEqual([1, 'idle']);
});

test('a node released as it runs is disposed of afterwards, and one released before does not run', () => {
  const { graph, source, tick, errors } = setUp();
  const log = [];
  const quitter = new Step(graph, 'quitter', [source], () => {
    for (const node of [later, quitter]) node.release();
    log.push('ran');
  });
  const later = new Step(graph, 'later', [source, quitter]);
  quitter.onDispose(() => log.push('disposed') && fail('disposer'));
  tick();
  expect([log, later.runs, errors]).toEqual([['ran', 'disposed'], 0, ['disposer']]);
});

test('a very long chain runs, settles, fails and is freed', () => {
  const { graph, source, tick } = setUp();
  let last = source.retain();
  for (let i = 0; i < 20_000; i++) {
    const parent = last;
    last = new Step(graph, 'link', [parent]);
    parent.release();
  }
  const reader = new Step(graph, 'reader', [source], (self) => self.addParent(last));
  tick();
  expect([last.runs, reader.runs]).toEqual([1, 1]);
  source.work = () => fail('oops');
  tick();
  expect(last.error).toBe(source.error);
  for (const node of [reader, last, source]) node.release();
  expect(graph.stats().nodes).toEqual([]);
});

test('stats give each node its own time, slowest first', () => {
  let time = 0;
  vi.spyOn(performance, 'now').mockImplementation(() => time);
  onTestFinished(() => void vi.restoreAllMocks());
  const { graph, source, tick } = setUp();
  const slow = new Step(graph, 'slow', [new Step(graph, 'link', [source], () => (time += 1))], () => (time += 7));
  new Step(graph, 'waiter', [source], (self) => (time += 2) && self.addParent(slow));
  tick();
  expect(graph.stats()).toEqual({
    cycles: 1,
    lastCycleMillis: 10,
    nodes: Object.entries({ slow: 7, waiter: 2, link: 1, source: 0 }).map(([name, millis]) => ({
      name,
      millis,
      runs: 1,
      rows: 1,
    })),
  });
});

test('the clock ends a cycle for every participant, whatever throws', () => {
  const [clock, endCycle] = [new LogicalClock(), vi.fn()];
  const work = () => {
    clock.atCycleEnd({ endCycle: () => fail('participant') });
    clock.atCycleEnd({ endCycle });
    fail(clock.state);
  };
  expect(() => clock.cycle(work)).toThrow('updating');
  clock.cycle(() => {});
  expect([clock.state, clock.step, endCycle.mock.calls.length]).toEqual(['idle', 2, 1]);
});

test('bad options and times are refused', () => {
  for (const options of [{ interval: -1 }, { interval: NaN }, { now: 5 }, { onError: 'log' }]) {
    expect(() => new UpdateGraph(options)).toThrow(coded('INVALID_ARGUMENT'));
  }
  expect(() => setUp().source.requestCycle(NaN)).toThrow(coded('INVALID_ARGUMENT'));
});
