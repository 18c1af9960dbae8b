import { TickframeError } from '@tickframe/values';
import { describeValue, isDate, isMap, shortestFloat32 } from '@tickframe/values/internal';
import { MAX_NESTING } from '../errors.js';

/** JSON leaves these raw, but a terminal would act on them, and some readers break lines at them. */
const CONTROLS = /[\x7f-\x9f\u2028\u2029]/g;

/** Like `JSON.stringify`, but bigints keep their digits, and what that would drop in silence is kept or refused. */
export function jsonText(value: unknown, depth = 0): string {
  if (value === null || value === undefined) return 'null';
  if (typeof value === 'string') return JSON.stringify(value).replace(CONTROLS, escaped);
  if (typeof value === 'boolean' || typeof value === 'bigint') return String(value);
  if (typeof value === 'number') {
    return Object.is(value, -0) ? '-0.0' : Number.isFinite(value) ? String(value) : `"${value}"`;
  }
  if (typeof value !== 'object') throw new TickframeError('UNSUPPORTED', `it holds ${describeValue(value)}`);
  if (isDate(value)) return `"${value.toISOString()}"`;
  if (depth >= MAX_NESTING) {
    throw new TickframeError('LIMIT_EXCEEDED', `a value refers to itself or is nested more than ${MAX_NESTING} deep`);
  }
  const inner = (item: unknown): string => jsonText(item, depth + 1);
  if (isMap(value)) {
    const keyOf = (key: unknown): string => (inner(key)[0] === '"' ? inner(key) : jsonText(inner(key)));
    return `{${Array.from(value, ([key, item]) => `${keyOf(key)}:${inner(item)}`).join(',')}}`;
  }
  if (value instanceof Float32Array) return jsonText(Array.from(value, shortestFloat32), depth);
  if (Symbol.iterator in value) return `[${Array.from(value as Iterable<unknown>, inner).join(',')}]`;
  if ('toJSON' in value && typeof value.toJSON === 'function') return inner(value.toJSON());
  const tag = Object.prototype.toString.call(value).slice('[object '.length, -1);
  if (tag !== 'Object') throw new TickframeError('UNSUPPORTED', `it holds a ${tag}, which is not plain data`);
  return `{${Array.from(Object.entries(value), ([key, item]) => `${jsonText(key)}:${inner(item)}`).join(',')}}`;
}

function escaped(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
}
