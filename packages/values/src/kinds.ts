// `instanceof` is false for what another realm made, such as a frame, or Node itself under Jest. These tests hold there too.

function tagOf(value: unknown): string {
  return typeof value === 'object' && value !== null ? Object.prototype.toString.call(value).slice(8, -1) : '';
}

export const isDate = (value: unknown): value is Date => value instanceof Date || tagOf(value) === 'Date';
export const isMap = (value: unknown): value is Map<unknown, unknown> => tagOf(value) === 'Map';
export const isSet = (value: unknown): value is Set<unknown> => tagOf(value) === 'Set';
export const isBytes = (value: unknown): value is Uint8Array => tagOf(value) === 'Uint8Array';
export const isArrayBuffer = (value: unknown): value is ArrayBuffer => tagOf(value) === 'ArrayBuffer';

export function isPromise(value: unknown): value is PromiseLike<unknown> {
  return typeof value === 'object' && value !== null && 'then' in value && typeof value.then === 'function';
}

/** Whether it was made by `{}` or has no prototype. */
export function isPlainObject(value: object): boolean {
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || (Object.getPrototypeOf(prototype) === null && tagOf(value) === 'Object');
}

/** What to call an object that keeps its content out of its fields, and so would pass for an empty one. */
export function fieldlessKindOf(value: object): string | undefined {
  if (isPromise(value)) return 'a promise';
  const tag = tagOf(value);
  if (/^(Map|Set|Date|RegExp|WeakMap|WeakSet)$/.test(tag)) return `a ${tag}`;
  return !Array.isArray(value) && (Symbol.iterator in value || Symbol.asyncIterator in value)
    ? 'an iterable'
    : undefined;
}
