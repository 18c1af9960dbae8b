import { RowSet } from 'tickframe';
import { besideRoaring, keysOf, loadRoaring, randomFlags, sumOf } from '../contenders/key-sets.js';
import type { Trial, Workload } from '../harness/workload.js';
import { seededRandom } from '../trades.js';

const TASKS = ['rank', 'select', 'iterate'] as const;
const PROBES = 1000;

interface Subject {
  readonly set: Iterable<number>;
  rank(key: number): number;
  select(position: number): number;
  bytes(): number;
}

function reading(task: (typeof TASKS)[number], density: number, load: (keys: number[]) => Subject): Trial {
  const keys = keysOf(randomFlags(density, 1));
  const { set, rank, select, bytes } = load(keys);
  const random = seededRandom(3);
  const positions = Array.from({ length: PROBES }, () => Math.floor(random() * keys.length));
  const probes = positions.map((position) => keys[position]);
  const { run, expected } = {
    rank: { run: () => sumOf(probes.map(rank)), expected: positions },
    select: { run: () => sumOf(positions.map(select)), expected: probes },
    iterate: { run: () => sumOf(set), expected: keys },
  }[task];
  return {
    run,
    answer: () => [run() / sumOf(expected)],
    notes: () => ({ 'kB used': bytes() / 1000 }),
    maxRuns: task === 'iterate' ? Math.ceil(1e7 / keys.length) : 200,
  };
}

export default {
  summary: '1,000 ranks, 1,000 selects, or a walk of one random set; -C is native CRoaring, called from JavaScript',
  ...besideRoaring(TASKS, {
    tickframe: (task, density) =>
      reading(task, density, (keys) => {
        const set = RowSet.from(keys);
        return {
          set,
          rank: (key) => set.find(key),
          select: (position) => set.at(position)!,
          bytes: () => set.bytesUsed,
        };
      }),
    async roaring(task, density) {
      const Roaring = await loadRoaring();
      return reading(task, density, (keys) => {
        const set = new Roaring(keys);
        const bytes = (): number => {
          const { bytesInArrayContainers, bytesInBitsetContainers, bytesInRunContainers } = set.statistics();
          return bytesInArrayContainers + bytesInBitsetContainers + bytesInRunContainers;
        };
        return { set, rank: (key) => set.rank(key) - 1, select: (position) => set.select(position), bytes };
      });
    },
  }),
} satisfies Workload;
