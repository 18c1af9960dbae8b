import { EditGenerator, Random } from '@tickframe/testkit';
import { agg, chain, type ColumnType, op, scope, type Table, UpdateGraph } from 'tickframe';

const NUMBERS: readonly ColumnType[] = ['int8', 'int16', 'int32', 'int64', 'float32', 'float64', 'decimal'];
const TYPES: readonly ColumnType[] = [...NUMBERS, 'bool', 'string', 'timestamp', 'timestampNs'];

function queriesOf(source: Table, isNumber: boolean): Table[] {
  const sums = { Sum: isNumber ? agg.sum('A') : agg.count(), Mean: isNumber ? agg.avg('B') : agg.max('B') };
  return [
    source.where('A > B || A == null').aggBy({ ...sums, Low: agg.min('A'), Last: agg.last('B') }, ['Sym']),
    source
      .where(isNumber ? 'A > 0 && B <= 5' : 'A != B')
      .aggBy({ ...sums, Count: agg.countDistinct('Sym') }, ['A', 'B']),
    source.sort({ A: 'desc', B: 'asc' }).head(50),
    source.update({ C: 'A ?? B' }).naturalJoin(source.lastBy(['A']), { on: ['A'], columns: { Other: 'B' } }),
    source.updateBy({ High: op.cumMax('A'), Mean: isNumber ? op.rollingAvg('A', 5) : op.lag('A') }, ['Sym']),
  ];
}

/** Runs the common verbs over every type, static and live, so that V8 has seen them all in each shared function. */
export function season(): void {
  for (const [seed, type] of TYPES.entries()) {
    const graph = new UpdateGraph({ manual: true });
    scope(() => {
      const schema = { A: type, B: type, Sym: 'string', List: 'list', Object: 'object' } as const;
      const generator = new EditGenerator({ schema }, new Random(seed), graph);
      generator.append(5000);
      graph.tick();
      const source = chain(generator.table);
      const results = [source, source.snapshot()].flatMap((table) => queriesOf(table, NUMBERS.includes(type)));
      for (let cycle = 0; cycle < 30; cycle++) {
        generator.edit(100);
        graph.tick();
        for (const result of results) result.toRows({ end: 50 });
      }
    });
  }
}
