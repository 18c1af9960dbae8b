import { livenessError, throwAll } from './errors.js';

const stack: Scope[] = [];

/** Owns the resources made while it is on top of the stack, and disposes of them together. */
export class Scope implements Disposable {
  private readonly owned = new Set<Disposable>();
  /** The scope that took over this one's results. A resource knows only the scope that it was made in. */
  private heir: Scope | undefined;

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

  /** Owning a resource twice counts once. */
  own<T extends Disposable>(resource: T): T {
    if (typeof resource?.[Symbol.dispose] !== 'function') {
      throw livenessError('INVALID_ARGUMENT', 'A scope can own only what has a [Symbol.dispose] method');
    }
    this.owned.add(resource);
    return resource;
  }

  /** Whether the scope owned it, or had handed it on to a scope that still did. */
  disown(resource: Disposable): boolean {
    return this.owned.delete(resource) || (this.heir?.disown(resource) ?? false);
  }

  /** Disposes of everything owned, latest first, even when one of them throws. The scope can be used again. */
  [Symbol.dispose](): void {
    if (stack.includes(this)) this.pop();
    const errors: unknown[] = [];
    disposeAll(this.takeAll(), errors);
    throwAll(errors);
  }

  /** @internal Disposes of all but `held`, which passes to `heir`, unless there are errors. */
  finish(held: ReadonlySet<unknown>, heir: Scope | undefined, errors: unknown[]): void {
    const resources = this.takeAll();
    const kept = resources.filter((resource) => held.has(resource));
    disposeAll(
      resources.filter((resource) => !held.has(resource)),
      errors,
    );
    // The caller gets an error in place of the result, so nobody else could dispose of it.
    if (errors.length > 0) return disposeAll(kept, errors);
    for (const resource of kept) heir?.own(resource);
    this.heir = heir;
  }

  private takeAll(): Disposable[] {
    const resources = [...this.owned];
    this.owned.clear();
    return resources;
  }
}

/**
 * Runs `compute` in a scope of its own, and disposes of everything made in it except what it returns: one resource, or
 * several in arrays, plain objects, maps and sets. Those pass to the enclosing scope.
 */
export function scope<T>(compute: () => T): T {
  if (typeof compute !== 'function') throw livenessError('INVALID_ARGUMENT', 'scope needs a function');
  // Refused before it starts: after its first await it would go on with what had been disposed of.
  if (Object.prototype.toString.call(compute) === '[object AsyncFunction]') throw asyncScope();
  const outer = Scope.peek();
  const depth = stack.length;
  const inner = Scope.open();
  const errors: unknown[] = [];
  let result: T | undefined;
  let held = new Set<unknown>();
  try {
    result = compute();
    if (typeof (result as PromiseLike<unknown> | undefined)?.then === 'function') throw asyncScope();
    if (Scope.peek() !== inner)
      throw livenessError('SCOPE_ORDER', 'Each scope pushed inside scope() must be popped there');
    held = reachableFrom(result);
  } catch (error) {
    errors.push(error);
  }
  stack.splice(depth);
  inner.finish(held, outer, errors);
  throwAll(errors);
  return result as T;
}

function asyncScope(): Error {
  return livenessError('ASYNC_SCOPE', 'A scope cannot span an await: await first, then call scope() with the result');
}

function disposeAll(resources: Disposable[], errors: unknown[]): void {
  for (const resource of resources.reverse()) {
    try {
      resource[Symbol.dispose]();
    } catch (error) {
      errors.push(error);
    }
  }
}

function reachableFrom(result: unknown): Set<unknown> {
  const found = new Set<unknown>([result]);
  for (const item of found) {
    for (const member of membersOf(item))
      if (typeof member === 'object' || typeof member === 'function') found.add(member);
  }
  return found;
}

function membersOf(item: unknown): Iterable<unknown> {
  if (typeof item !== 'object' || item === null) return [];
  if (Array.isArray(item) || item instanceof Set) return item;
  if (item instanceof Map) return [...item.keys(), ...item.values()];
  const prototype: unknown = Object.getPrototypeOf(item);
  return prototype === Object.prototype || prototype === null ? Object.values(item) : [];
}
