import { scope } from '@tickframe/liveness';
import { blinkTable, inputTable, merge } from '@tickframe/table';
import { headBy, partitionBy, ring, update, whereIn } from '@tickframe/table-ops';
import { expect, test } from 'vitest';
import { manualGraph } from './fixtures.js';

const schema = { K: 'string', G: 'int32', T: 'float64' };

function bytesInUse() {
  global.gc();
  global.gc();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

/** Growth over the last three quarters of a stream in which no key ever comes back. */
function growth(makeSource, query) {
  const [batch, cycles, rowsPerGroup] = [2000, 200, 100];
  return scope(() => {
    const graph = manualGraph();
    const source = makeSource(graph);
    const result = query(source);
    let early = 0;
    for (let cycle = 0; cycle < cycles; cycle++) {
      const T = Float64Array.from({ length: batch }, (_, i) => cycle * batch + i);
      source.add({
        T,
        K: Array.from(T, (time) => `key ${time}`),
        G: Int32Array.from(T, (time) => time / rowsPerGroup),
      });
      graph.tick();
      if (cycle === cycles / 4) early = bytesInUse();
    }
    expect(result.size).toBeGreaterThan(0);
    return bytesInUse() - early;
  });
}

const blink = (graph) => blinkTable(schema, { graph });
const keeping = (keep, keys) => (graph) => inputTable(schema, { keep, keys, graph });
const same = (t) => t;

test.each([
  ['a blink table and a ring', blink, (t) => ring(merge([t, t]), 3000)],
  ['keep by rows, with keys', keeping({ rows: 3000 }, ['K']), same],
  ['keep by age, with keys', keeping({ time: 'T', span: 1000 }, ['K']), same],
  ['keyed verbs', keeping({ rows: 3000 }), (t) => whereIn(t, headBy(t, 1, ['G']), ['G'])],
  [
    'partitions that come and go',
    keeping({ rows: 3000 }),
    (t) =>
      partitionBy(t, ['G'])
        .transform((part) => update(part, { U: 'T + 1' }))
        .merge(),
  ],
])(
  'memory stays flat through %s',
  (_, makeSource, query) => {
    expect(growth(makeSource, query)).toBeLessThan(1e6);
  },
  60_000,
);
