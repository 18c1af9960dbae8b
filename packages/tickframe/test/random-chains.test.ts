// Each verb has its own oracle. Here verbs meet in random graphs, which grow and are closed while they tick, and every
// table must equal the same query over a static copy of the sources.
import { withChunkSize } from '@tickframe/chunk';
import { assertSameRows, EditGenerator, Random, UpdateValidator, withRandomShifts } from '@tickframe/testkit';
import { agg, blinkTable, chain, inputTable, merge, op, scope, table, UpdateGraph } from 'tickframe';
import { expect, test } from 'vitest';

const NAMES = ['Id', 'K', 'N', 'X'];
const SOURCE = {
  schema: { K: 'string', N: 'int32', X: 'float64' },
  // Halves add up exactly in any order.
  values: { X: (random) => (random.chance(0.1) ? null : (random.below(2001) - 1000) / 2) },
};
const SCHEMA = { Id: 'int32', ...SOURCE.schema };
const SEEDS = Number(process.env.CHAIN_SEEDS ?? 18);
const MAX_ROWS = 1500;

const byKey = (t) => t.aggBy({ Most: agg.max('X'), Last: agg.last('N') }, ['K']);
const replacing = (name) => (t) => t.updateView({ [name]: 'New' }).select(NAMES);
const [asX, asN] = ['X', 'N'].map(replacing);

/** Each takes a small number and one or two tables, and gives the same four columns in a well-defined order. */
const STEPS = {
  where: (n, t) => t.where(['N > -3', 'X < 200', 'K != "a"', 'Id % 3 != 0'][n % 4]),
  whereCallback: (n, t) => t.where((row) => (row.N < n ? row.K !== 'b' : row.X > 0)),
  whereIn: (n, t, u) => t.whereIn(u.head(n + 1), [n % 2 ? 'K' : 'N']),
  whereNotIn: (n, t, u) => t.whereNotIn(u.tail(n), ['K', 'N']),
  update: (n, t) => t.update({ X: 'N > 0 ? X + 1 : -X' }),
  updateView: (n, t) => t.updateView({ K: 'X > 0 ? K : upper(K)' }),
  sort: (n, t) => t.sort(['X', 'K', ['N', 'X'], { X: 'desc' }, { K: 'desc', N: 'asc' }][n % 5]),
  top: (n, t) => t.sort({ [n % 2 ? 'X' : 'K']: 'desc' }).head(3 * n + 1),
  withIndex: (n, t) => (n % 2 ? t.withIndex('K') : t.withIndex('N').where('N in [1, 2, 3]')),
  reverse: (n, t) => t.reverse(),
  head: (n, t) => t.head(6 * n),
  tail: (n, t) => t.tail(20 * n),
  slice: (n, t) => t.slice(n, n % 2 ? -n : 9 * n),
  headBy: (n, t) => t.headBy(n + 1, ['K']),
  tailBy: (n, t) => t.tailBy(n + 1, ['N']),
  lastBy: (n, t) => t.lastBy(['K', 'N']).sort(['K', 'N']).select(NAMES),
  aggBy: (n, t) =>
    t
      .aggBy({ Id: agg.min('Id'), X: agg.sum('X') }, ['K', 'N'])
      .sort(['N', 'K'])
      .select(NAMES),
  ungroup: (n, t) =>
    t
      .aggBy({ Id: agg.group('Id'), X: agg.group('X'), N: agg.first('N') }, ['K'])
      .sort('K')
      .ungroup()
      .select(NAMES),
  partitions: (n, t) =>
    t
      .partitionBy(['K'])
      .transform((part) => part.sort('X').head(n + 2))
      .merge()
      .sort('K'),
  cumulative: (n, t) => asX(t.updateBy({ New: n % 2 ? op.cumSum('X') : op.cumMax('X') }, n % 3 ? ['K'] : [])),
  rolling: (n, t) => asX(t.updateBy({ New: op.rollingSum('X', { before: n, after: n % 3 }) }, ['K'])),
  lag: (n, t) => asN(t.updateBy({ New: n % 2 ? op.lag('N', n) : op.lead('N', n + 1) }, ['K'])),
  merge: (n, t, u) => merge([t, u]),
  lookUp: (n, t, u) => asX(t.naturalJoin(byKey(u), { on: ['K'], columns: { New: 'Most' } })),
  lookUpLast: (n, t, u) => asN(t.naturalJoin(u, { on: ['K'], columns: { New: 'N' }, duplicates: 'last' })),
  join: (n, t, u) =>
    asX(t.join(u.headBy(2, ['N']), { on: ['N'], columns: { New: 'X' }, type: ['inner', 'left', 'full'][n % 3] })),
  asOf: (n, t, u) =>
    asN(t.asOfJoin(u, { on: ['K'], time: 'X', columns: { New: 'N' }, direction: n % 2 ? 'forward' : 'backward' })),
};

/** A query's `live` table is left unread until a check picks it, since some verbs put off their work until then. */
class QueryGraph {
  queries = [];

  constructor(random, graph) {
    this.random = random;
    this.generators = [0, 1].map(() => new EditGenerator(SOURCE, random, graph));
    for (const [i, generator] of this.generators.entries()) {
      generator.append(random.pick([0, 20, 400]));
      const live = chain(i === 0 ? generator.table : withRandomShifts(generator.table, random));
      this.addSource(i === 0 ? 'keyed' : 'shifted', live, () => generator.rows);
    }
    // Verbs keep lighter state over sources that promise more.
    const log = { rows: [], sinceClear: [] };
    const unkeyed = inputTable(SCHEMA, { graph });
    const kept = inputTable(SCHEMA, { graph, keep: { rows: 30 } });
    const blink = blinkTable(SCHEMA, { graph });
    this.addSource('unkeyed', unkeyed, () => log.sinceClear);
    this.addSource('kept', kept, () => log.rows.slice(-30));
    this.addSource('appended', blink.appendOnly(), () => log.rows);
    this.addSource('ring', blink.ring(50), () => log.rows.slice(-50));
    this.append = (rows) => {
      if (random.chance(0.1)) {
        unkeyed.clear();
        log.sinceClear = [];
      }
      for (const target of [unkeyed, kept, blink]) target.add(rows);
      for (const list of Object.values(log)) list.push(...rows);
    };
  }

  addSource(name, live, rows) {
    this.queries.push({ name, live, fresh: () => table(rows(), { schema: SCHEMA }).select(NAMES), depth: 0 });
  }

  edit() {
    const { random, generators } = this;
    for (const generator of generators) generator.edit(random.pick([2, 8, 40]));
    this.append(generators[0].rows.filter(() => random.chance(0.1)).slice(-random.pick([1, 5, 20])));
  }

  grow() {
    const { random } = this;
    const usable = this.queries.filter(({ depth, size = 0 }) => depth < 5 && size < MAX_ROWS);
    const [verb, step] = random.pick(Object.entries(STEPS));
    const inputs = [random.chance(0.5) ? usable.at(-1) : random.pick(usable), random.pick(usable)];
    inputs.length = step.length - 1;
    const n = random.below(10);
    this.queries.push({
      name: `${verb}(${n}, ${inputs.map(({ name }) => name).join(', ')})`,
      live: scope(() => step(n, ...inputs.map(({ live }) => live))),
      fresh: () => step(n, ...inputs.map(({ fresh }) => fresh())),
      depth: 1 + Math.max(...inputs.map(({ depth }) => depth)),
    });
  }

  closeOne() {
    const derived = this.queries.filter(({ depth }) => depth > 0);
    if (derived.length < 6) return;
    const [{ live, validator }] = this.queries.splice(this.queries.indexOf(this.random.pick(derived)), 1);
    validator?.close();
    live.close();
  }

  checkOne() {
    const query = this.random.pick(this.queries);
    try {
      const rows = query.live.toRows();
      assertSameRows(
        rows,
        scope(() => query.fresh().toRows()),
      );
      query.size = rows.length;
    } catch (cause) {
      throw new Error(query.name, { cause });
    }
    return query;
  }
}

function run(random, graph) {
  const queries = new QueryGraph(random, graph);
  const act = () => {
    if (random.chance(0.7)) queries.grow();
    if (random.chance(0.3)) queries.closeOne();
  };
  const failures = [];
  const unsubscribe = queries.generators[0].table.subscribe(() => {
    try {
      act();
      queries.checkOne();
    } catch (error) {
      failures.push(error);
    }
  });
  graph.tick();
  for (let cycle = 0; cycle < 30 && failures.length === 0; cycle++) {
    act();
    const checked = queries.checkOne();
    for (const { validator } of queries.queries) validator?.check();
    if (random.chance(0.5)) checked.validator ??= new UpdateValidator(checked.live);
    queries.edit();
    graph.tick();
    queries.checkOne();
  }
  if (failures.length > 0) throw failures[0];
  unsubscribe();
  for (const { live, validator } of queries.queries) {
    validator?.check();
    validator?.close();
    live.close();
  }
}

test.each(Array.from({ length: SEEDS }, (_, i) => i + 1))('a random graph of verbs stays right, seed %i', (seed) => {
  const graph = new UpdateGraph({ manual: true });
  withChunkSize(seed % 3 === 0 ? 7 : 4096, () => scope(() => run(new Random(seed), graph)));
  expect(graph.stats().nodes.map(({ name }) => name)).toEqual([]);
});
