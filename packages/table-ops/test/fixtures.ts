import { withChunkSize } from '@tickframe/chunk';
import { scope } from '@tickframe/liveness';
import { blinkTable } from '@tickframe/table';
import { assertSameRows, Random, randomValue, UpdateValidator } from '@tickframe/testkit';
import { UpdateGraph } from '@tickframe/update-graph';
import { expect } from 'vitest';

export const manualGraph = (options = {}) => new UpdateGraph({ manual: true, ...options });

export const nodeNames = (graph) => graph.stats().nodes.map(({ name }) => name);

/** Checks a query on a blink table. `expected` gets this cycle's rows, and all the rows so far. */
export function checkBlink(query, expected, options = {}) {
  const schema = { K: 'string', N: 'int32', L: 'list' };
  for (const seed of [1, 2]) {
    const [random, graph, all] = [new Random(seed), manualGraph(), []];
    const run = () => {
      const source = blinkTable({ Id: 'int32', ...schema }, { graph });
      const result = query(source);
      using validator = new UpdateValidator(result);
      for (let cycle = 0; cycle < 30; cycle++) {
        const rows = Array.from({ length: random.pick([0, 1, 5, 5, 60]) }, (_, i) => ({
          Id: all.length + i,
          ...Object.fromEntries(Object.entries(schema).map(([name, type]) => [name, randomValue(type, random)])),
        }));
        all.push(...rows);
        if (rows.length > 0) source.add(rows);
        graph.tick();
        validator.check();
        assertSameRows(result.toRows(), expected(rows, all), options);
      }
    };
    withChunkSize(seed === 1 ? 3 : 4096, () => scope(run));
    expect(nodeNames(graph)).toEqual([]);
  }
}
