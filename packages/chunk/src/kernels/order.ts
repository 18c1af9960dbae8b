import type { Chunk } from '../chunk.js';

/** Ascending order is null, −∞, finite, +∞, NaN, with −0 and +0 tied. Text goes by UTF-16 code unit. */
export interface OrderOptions {
  /** The exact mirror of the ascending order. */
  readonly descending?: boolean;
  /** The ascending order of an object chunk's items. The default is `<`. */
  readonly compare?: (a: unknown, b: unknown) => number;
}

export function compareByOperator(a: unknown, b: unknown): number {
  return (a as string) < (b as string) ? -1 : (a as string) > (b as string) ? 1 : 0;
}

/**
 * Where `order[i]` is 0, sets it to −1, 0 or 1 as row i of `a` stands before, with or after row i of `b`. Calling it for
 * one column after another compares whole rows.
 */
export function refineOrder(a: Chunk, b: Chunk, order: Int32Array, options: OrderOptions = {}): void {
  const sign = options.descending ? -1 : 1;
  if (a.lane === 'float64' && a.nulls === null && b.nulls === null) {
    const left = a.float64;
    const right = b.float64;
    for (let i = 0, { size } = a; i < size; i++)
      if (order[i] === 0) order[i] = sign * compareDoubles(left[i], right[i]);
    return;
  }
  const compare = (
    a.lane === 'float64' ? compareDoubles : (options.compare ?? compareByOperator)
  ) as typeof compareByOperator;
  for (let i = 0; i < a.size; i++) {
    if (order[i] !== 0) continue;
    const x = a.get(i);
    const y = b.get(i);
    order[i] = sign * (x === null || y === null ? Number(y === null) - Number(x === null) : Math.sign(compare(x, y)));
  }
}

function compareDoubles(a: number, b: number): number {
  return a < b ? -1 : a > b ? 1 : Number(a !== a) - Number(b !== b);
}
