import { immutableColumn } from '@tickframe/column-source';
import { tableOfColumns } from '@tickframe/table/internal';
import { TickframeError } from '@tickframe/values';
import { checkArguments } from '@tickframe/values/internal';
import { downsample } from './downsample.js';

type Numbers = ArrayLike<number | null | undefined>;

/** The positions, ascending, of the points that draw the same lines at `width` pixels. `ys` has an array for each line. */
export function downsampleArrays(
  x: Numbers,
  ys: readonly Numbers[],
  options: { readonly width: number; readonly range?: readonly [from: number, to: number] },
): number[] {
  checkArguments('downsampleArrays', arguments, 3);
  const y = ys.map((_, i) => `ys[${i}]`);
  const columns = [x, ...ys].map((numbers, i) => {
    const name = i === 0 ? 'x' : y[i - 1];
    if (numbers?.length !== x.length)
      throw new TickframeError('INVALID_ARGUMENT', `${name} must be an array as long as x`);
    const values = numbers instanceof Float64Array ? numbers : Float64Array.from(numbers, (value) => value ?? NaN);
    return [name, immutableColumn('float64', { values })] as const;
  });

  return downsample(tableOfColumns(x.length, columns), { ...options, x: 'x', y }).rowSet.toArray();
}
