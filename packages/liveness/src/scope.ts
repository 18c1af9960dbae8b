import { livenessError, throwAll } from './errors.js';

const stack: Scope[] = [];

/** Owns the resources made while it is on top of the stack, and disposes of them together. */
export class Scope implements Disposable {
  private readonly owned = new Set<Disposable>();

  /** The top of the stack. */
  static peek(): Scope | undefined {
    return stack.at(-1);
  }

  /** A new scope, already pushed. Disposing of it pops it. */
  static open(): Scope {
    return new Scope().push();
  }

  push(): this {
    stack.push(this);
    return this;
  }

  pop(): void {
    if (Scope.peek() !== this) throw livenessError('SCOPE_ORDER', 'Only the scope on top of the stack can be popped');
    stack.pop();
  }

  own<T extends Disposable>(resource: T): T {
    this.owned.add(resource);
    return resource;
  }

  /** Whether the scope owned it. */
  disown(resource: Disposable): boolean {
    return this.owned.delete(resource);
  }

  /** Disposes of everything owned, latest first, even when one of them throws. */
  [Symbol.dispose](): void {
    if (stack.includes(this)) this.pop();
    const resources = [...this.owned].reverse();
    this.owned.clear();
    const errors: unknown[] = [];
    for (const resource of resources) {
      try {
        resource[Symbol.dispose]();
      } catch (error) {
        errors.push(error);
      }
    }
    throwAll(errors);
  }
}

/**
 * Runs `compute` in a scope of its own, and disposes of everything made in it except what it returns: one resource, or
 * several in arrays, plain objects, maps and sets. Those pass to the enclosing scope.
 */
export function scope<T>(compute: () => T): T {
  const outer = Scope.peek();
  const inner = Scope.open();
  try {
    const result = compute();
    if (typeof (result as PromiseLike<unknown> | undefined)?.then === 'function') {
      throw livenessError(
        'ASYNC_SCOPE',
        'A scope cannot span an await: await first, then call scope() with the result',
      );
    }
    handOver(result, inner, outer);
    return result;
  } finally {
    inner[Symbol.dispose]();
  }
}

function handOver(result: unknown, inner: Scope, outer: Scope | undefined): void {
  const found = new Set<unknown>([result]);
  for (const item of found) {
    if (typeof item !== 'object' || item === null) continue;
    if (inner.disown(item as Disposable)) outer?.own(item as Disposable);
    else for (const member of membersOf(item)) if (typeof member === 'object') found.add(member);
  }
}

function membersOf(item: object): Iterable<unknown> {
  if (Array.isArray(item) || item instanceof Set || item instanceof Map) return item.values();
  const prototype: unknown = Object.getPrototypeOf(item);
  return prototype === Object.prototype || prototype === null ? Object.values(item) : [];
}
