import type { Comparator } from '@tickframe/values';

/** An order of no meaning in which values tie only if they are the same, so that objects can be told apart in a tree. */
export function identityOrder(): Comparator<unknown> {
  const objectIds = new WeakMap<object, number>();
  const symbolIds = new Map<symbol, number>();
  let nextId = 0;
  const keyOf = (value: unknown): string => {
    if (Object(value) !== value && typeof value !== 'symbol') return `${typeof value} ${String(value)}`;
    const ids = (typeof value === 'symbol' ? symbolIds : objectIds) as Map<unknown, number>;
    if (!ids.has(value)) ids.set(value, nextId++);
    return `id ${ids.get(value)}`;
  };
  return (a, b) => (a === b ? 0 : Number(keyOf(a) > keyOf(b)) - Number(keyOf(a) < keyOf(b)));
}
