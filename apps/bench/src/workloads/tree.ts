import { tree } from '@tickframe/hierarchical';
import { inputTable, UpdateGraph } from 'tickframe';
import { SHOWN_ROWS } from '../contenders/live.js';
import { type Trial, within, type Workload } from '../harness/workload.js';
import { seededRandom } from '../trades.js';

/** The parent of each node but the first. */
const SHAPES: Record<string, (id: number) => number> = {
  wide: () => 0,
  bushy: (id) => Math.floor((id - 1) / 10),
  deep: (id) => id - 1,
};
const MOVES = 10;

/** Each run moves some random subtrees and moves the last run's back, so no size is left from an earlier snapshot. */
function movingTree(parentOf: (id: number) => number, size: number): Trial {
  const random = seededRandom(1);
  const graph = new UpdateGraph({ manual: true });
  const nodes = inputTable({ Id: 'int32', Parent: 'int32', Weight: 'float64' }, { graph, keys: ['Id'] });
  const Id = Int32Array.from({ length: size }, (_, id) => id);
  nodes.add({ Id, Parent: Id.map(parentOf), Weight: Float64Array.from(Id, random) });
  nodes.add([{ Id: 0, Parent: null }]);
  graph.tick();
  const hierarchy = tree(nodes, { id: 'Id', parent: 'Parent' });
  const options = {
    expansions: [{ node: 0, action: 'expandAll' }],
    start: size / 2,
    end: size / 2 + SHOWN_ROWS,
  } as const;
  let moved: number[] = [];
  let batch: { Id: number; Parent: number }[] = [];
  return {
    prepare() {
      batch = moved.map((id) => ({ Id: id, Parent: parentOf(id) }));
      moved = Array.from({ length: MOVES }, () => 10 + Math.floor(random() * (size - 10)));
      for (const id of moved) batch.push({ Id: id, Parent: id - 2 - Math.floor(8 * random()) });
    },
    run() {
      nodes.add(batch);
      graph.tick();
      return hierarchy.snapshot(options);
    },
    maxRuns: 1500,
  };
}

export default {
  summary: `${2 * MOVES} nodes change parent; 50 rows from the middle of the expanded tree, at a million nodes and a tenth`,
  contenders: Object.fromEntries(
    Object.entries(SHAPES).flatMap(([shape, parentOf]) => [
      [`${shape}-100k`, () => movingTree(parentOf, 1e5)],
      [`${shape}-1M`, () => movingTree(parentOf, 1e6)],
    ]),
  ),
  goals: Object.keys(SHAPES).map((shape) => within(3, `${shape}-100k`, `${shape}-1M`)),
} satisfies Workload;
