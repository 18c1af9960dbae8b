import type { RowSet } from 'tickframe';
import {
  besideRoaring,
  KEY_SPACE,
  keysOf,
  loadRoaring,
  randomFlags,
  type RoaringBitmap,
  rowSetOf,
  sumOf,
} from '../contenders/key-sets.js';
import type { Workload } from '../harness/workload.js';

const OPERATIONS = {
  union: { roaring: 'or', keep: (a: number, b: number) => a | b },
  intersection: { roaring: 'and', keep: (a: number, b: number) => a & b },
  difference: { roaring: 'andNot', keep: (a: number, b: number) => a & ~b },
} as const;
type Operation = keyof typeof OPERATIONS;

function inputs(operation: Operation, density: number) {
  const [left, right] = [randomFlags(density, 1), randomFlags(density, 2)];
  const { keep } = OPERATIONS[operation];
  let expected = 0;
  for (let key = 0; key < KEY_SPACE; key++) expected += key * keep(left[key], right[key]);
  return { flags: [left, right], check: (result: Iterable<number>) => [sumOf(result) / expected] };
}

export default {
  summary: 'set algebra on two random sets in a space of 10⁷ keys; a name that ends in -C is native CRoaring',
  ...besideRoaring(
    Object.keys(OPERATIONS) as Operation[],
    {
      tickframe(operation, density) {
        const { flags, check } = inputs(operation, density);
        const [left, right] = flags.map(rowSetOf);
        let result: RowSet;
        return { run: () => (result = left[operation](right)).size, answer: () => check(result), maxRuns: 300 };
      },
      async roaring(operation, density) {
        const Roaring = await loadRoaring();
        const { flags, check } = inputs(operation, density);
        const [left, right] = flags.map((side) => new Roaring(keysOf(side)));
        let result: RoaringBitmap;
        return {
          // Freed at once, its memory is reused as it would be in a C program.
          prepare: () => result?.clear(),
          run: () => (result = Roaring[OPERATIONS[operation].roaring](left, right)).size,
          answer: () => check(result),
          maxRuns: 300,
        };
      },
    },
    4,
  ),
} satisfies Workload;
