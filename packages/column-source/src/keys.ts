import { TickframeError } from '@tickframe/values';
import { describeValue } from '@tickframe/values/internal';

export function checkKey(key: number): void {
  if (Number.isSafeInteger(key) && key >= 0) return;
  const message = `A row key must be a whole number from 0 to 2^53-1, got ${describeValue(key)}`;
  throw new TickframeError('INVALID_ARGUMENT', message);
}
