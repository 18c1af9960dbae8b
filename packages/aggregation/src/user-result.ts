import { encodeValue, messageOf, TickframeError, type TypeSpec } from '@tickframe/values';
import { describeValue, parseTypeSpec } from '@tickframe/values/internal';
import { perGroup, type SpecResult } from './spec.js';

/** The result column `name`, whose values come from a user's code and so are checked and converted. */
export function userResult(name: string, typeSpec: TypeSpec, resultOf: (slot: number) => unknown): SpecResult {
  const { type, nullable } = parseTypeSpec(typeSpec, name);
  const label = `Column ${describeValue(name)}`;
  return perGroup(type, (slot) => {
    let value: unknown;
    try {
      value = resultOf(slot) ?? null;
    } catch (cause) {
      throw new TickframeError('CALLBACK_FAILED', `${label}: the aggregate threw: ${messageOf(cause)}`, { cause });
    }
    if (value !== null || nullable) return encodeValue(type, value, label);
    throw new TickframeError('INVALID_VALUE', `${label}: the aggregate gave null, but its type is '${typeSpec}'`);
  });
}
