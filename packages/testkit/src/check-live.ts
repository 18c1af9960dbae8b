import { withChunkSize } from '@tickframe/chunk';
import { scope } from '@tickframe/liveness';
import { replay, table, type Table, type UnknownRow } from '@tickframe/table';
import { UpdateGraph } from '@tickframe/update-graph';
import { messageOf, TickframeError } from '@tickframe/values';
import { assertSameRows, type CompareOptions, violation } from './compare-rows.js';
import { EditGenerator, type SourceDescription } from './edit-generator.js';
import { withRandomShifts } from './random-shifts.js';
import { Random } from './random.js';
import { UpdateValidator } from './update-validator.js';

/**
 * - `appended`: the rows are replayed, so the query may choose its append-only state.
 * - `edited`: adds, upserts and removes.
 * - `added`, `shifted`: those two under row keys that move at random.
 */
export type SourceMode = 'static' | 'appended' | 'added' | 'edited' | 'shifted';

export interface LiveCheck extends CompareOptions {
  /** One description for each table that the query takes. */
  readonly sources: readonly SourceDescription[];
  readonly query: (...tables: Table[]) => Table<object>;
  /** The oracle: the same query, worked out afresh over plain rows. */
  readonly expected: (...rows: UnknownRow[][]) => readonly object[];
  /** The default is all of them. */
  readonly modes?: readonly SourceMode[];
  /** The default is 1, 2, 3 and 4. Odd seeds run with a tiny chunk size. */
  readonly seeds?: readonly number[];
  /** The default is 30. */
  readonly cycles?: number;
  /** About how many rows a write has. The default is 8. */
  readonly scale?: number;
}

/**
 * Runs a query under seeded random edits. After every cycle its updates must be valid, and it must equal the
 * oracle, as must copies made along the way. At the end, closing it must free every node. Throws an error with the mode, seed and cycle.
 */
export function checkLive(check: LiveCheck): void {
  const { modes = ['static', 'appended', 'added', 'edited', 'shifted'], seeds = [1, 2, 3, 4] } = check;
  for (const mode of modes) {
    for (const seed of seeds) {
      const graph = new UpdateGraph({ manual: true });
      try {
        withChunkSize(seed % 2 === 1 ? 3 : 4096, () => scope(() => run(check, mode, new Random(seed), graph)));
        const left = graph.stats().nodes.map(({ name }) => name);
        if (left.length > 0) throw violation(`Closing the query left nodes alive: ${left.join(', ')}`);
      } catch (cause) {
        const place = `With ${mode} sources, seed ${seed}, cycle ${graph.clock.step}`;
        throw new TickframeError('INVALID_UPDATE', `${place}: ${messageOf(cause)}`, { cause });
      }
    }
  }
}

function run(check: LiveCheck, mode: SourceMode, random: Random, graph: UpdateGraph): void {
  const { cycles = 30, scale = 8 } = check;
  const isEdited = mode === 'edited' || mode === 'shifted';
  const generators = check.sources.map((source) => new EditGenerator(source, random, graph));
  for (const generator of generators)
    generator.append(isEdited ? random.below(3) * scale : random.pick([1, 3, 12]) * scale);
  graph.tick();
  const sources = generators.map((generator) => {
    if (isEdited) return generator.table;
    const copy = table(generator.table);
    return mode === 'static' ? copy : replay(copy, { rowsPerTick: 1 + random.below(scale) }, { graph });
  });
  const inputs = sources.map((source) =>
    mode === 'shifted' || mode === 'added' ? withRandomShifts(source, random) : source,
  );
  const result = check.query(...inputs);
  using validator = new UpdateValidator(result);
  for (let cycle = 0; ; cycle++) {
    validator.check();
    const expected = check.expected(
      ...generators.map(({ rows }, i) => rows.slice(0, isEdited ? undefined : sources[i].size)),
    );
    assertSameRows(result.toRows(), expected, check);
    if (cycle === cycles || mode === 'static') return;
    if (cycle % 5 === 4) scope(() => assertSameRows(check.query(...inputs).toRows(), expected, check));
    if (isEdited) for (const generator of generators) generator.edit(scale);
    graph.tick();
  }
}
