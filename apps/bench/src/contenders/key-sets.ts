import { RowSet } from 'tickframe';
import type { Goal, Trial, Workload } from '../harness/workload.js';
import { loadPeer } from '../peers/install.js';
import { seededRandom } from '../trades.js';

export const KEY_SPACE = 1e7;
const DENSITIES = { '0.1%': 0.001, '2%': 0.02, '50%': 0.5 };

export interface RoaringBitmap extends Iterable<number> {
  readonly size: number;
  rank(key: number): number;
  select(position: number): number;
  clear(): void;
  statistics(): { bytesInArrayContainers: number; bytesInBitsetContainers: number; bytesInRunContainers: number };
}

type Combine = (left: RoaringBitmap, right: RoaringBitmap) => RoaringBitmap;
type RoaringClass = (new (keys: number[]) => RoaringBitmap) & Record<'or' | 'and' | 'andNot', Combine>;

export async function loadRoaring(): Promise<RoaringClass> {
  return (await loadPeer<{ default: { RoaringBitmap32: RoaringClass } }>('roaring')).default.RoaringBitmap32;
}

/** A flag for each key, set with the chance `density`. */
export function randomFlags(density: number, seed: number): Uint8Array {
  const random = seededRandom(seed);
  const flags = new Uint8Array(KEY_SPACE);
  for (let key = 0; key < KEY_SPACE; key++) flags[key] = random() < density ? 1 : 0;
  return flags;
}

export function keysOf(flags: Uint8Array): number[] {
  const keys: number[] = [];
  for (let key = 0; key < KEY_SPACE; key++) if (flags[key] === 1) keys.push(key);
  return keys;
}

export function rowSetOf(flags: Uint8Array): RowSet {
  return RowSet.from(keysOf(flags));
}

export function sumOf(keys: Iterable<number>): number {
  let sum = 0;
  for (const key of keys) sum += key;
  return sum;
}

type Side<Task> = (task: Task, density: number) => Trial | Promise<Trial>;

/**
 * Each task at each density, on both sides. The tasks have different results, so each trial answers with its result
 * divided by a naive one, and all must agree on 1.
 */
export function besideRoaring<Task extends string>(
  tasks: readonly Task[],
  sides: { readonly tickframe: Side<Task>; readonly roaring: Side<Task> },
  atMost?: number,
): Omit<Workload, 'summary'> {
  const contenders: Record<string, () => Trial | Promise<Trial>> = {};
  const cases = tasks.flatMap((task) =>
    Object.entries(DENSITIES).map(([percent, density]) => {
      contenders[`${task}-${percent}`] = () => sides.tickframe(task, density);
      contenders[`${task}-${percent}-C`] = () => sides.roaring(task, density);
      return `${task}-${percent}`;
    }),
  );
  const goalFor = (names: string[], what: string): Goal => ({
    label: `× the time of native CRoaring, geometric mean for ${what}`,
    ratio: (medians) =>
      names.reduce((product, name) => (product * medians[name]!) / medians[`${name}-C`]!, 1) ** (1 / names.length),
  });
  const goals = tasks.map((task) =>
    goalFor(
      cases.filter((name) => name.startsWith(task)),
      task,
    ),
  );
  return { contenders, goals: atMost === undefined ? goals : [...goals, { ...goalFor(cases, 'all'), atMost }] };
}
