import type { OrderOptions } from '@tickframe/chunk';
import { type ColumnType, comparatorOf } from '@tickframe/values';

/** How the sorting kernels put a type's values in ascending order. Only decimals that come as text need a comparator. */
export function sortOptionsOf(type: ColumnType): OrderOptions {
  return type === 'decimal' ? { compare: comparatorOf(type) } : {};
}
