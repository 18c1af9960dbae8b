import { invalidArgument } from '@tickframe/table/internal';
import { TickframeError } from '@tickframe/values';

export interface NamedEvent<Details, Name extends keyof Details> {
  readonly type: Name;
  readonly detail: Details[Name];
}

type Listener<Details, Name extends keyof Details> = (event: NamedEvent<Details, Name>) => void;

/** Runs a user's callback, whose failure must not stop the rest of a frame. */
export function guarded(callback: () => void): void {
  try {
    callback();
  } catch (error) {
    console.error(error);
  }
}

export class Events<Details> {
  private readonly listeners = new Map<keyof Details, Set<Listener<Details, never>>>();
  /** The `reject` of each promise that waits for an event. */
  private readonly waiting = new Set<(error: Error) => void>();

  constructor(names: readonly (keyof Details)[]) {
    for (const name of names) this.listeners.set(name, new Set());
  }

  add<Name extends keyof Details>(name: Name, listener: Listener<Details, Name>): () => void {
    if (typeof listener !== 'function') throw invalidArgument('A listener', 'a function', listener);
    this.of(name).add(listener);
    return () => void this.remove(name, listener);
  }

  remove<Name extends keyof Details>(name: Name, listener: Listener<Details, Name>): boolean {
    return this.of(name).delete(listener);
  }

  /** Whether anyone heard it. */
  emit<Name extends keyof Details>(type: Name, detail: Details[Name]): boolean {
    const listeners = [...this.of(type)];
    for (const listener of listeners) if (this.of(type).has(listener)) guarded(() => listener({ type, detail }));
    return listeners.length > 0;
  }

  async next<Name extends keyof Details>(name: Name, timeoutMs = Infinity): Promise<NamedEvent<Details, Name>> {
    if (!(timeoutMs >= 0)) throw invalidArgument('timeoutMs', '0 or more milliseconds', timeoutMs);
    let stop = (): void => {};
    return new Promise<NamedEvent<Details, Name>>((resolve, reject) => {
      const remove = this.add(name, resolve);
      const late = (): void =>
        reject(new TickframeError('TIMEOUT', `No ${String(name)} event came in ${timeoutMs} ms`));
      const timer = timeoutMs < 2 ** 31 ? setTimeout(late, timeoutMs) : undefined;
      this.waiting.add(reject);
      stop = () => {
        remove();
        clearTimeout(timer);
        this.waiting.delete(reject);
      };
    }).finally(() => stop());
  }

  /** Whether anyone waited. */
  rejectWaiting(error: Error): boolean {
    for (const reject of this.waiting) reject(error);
    return this.waiting.size > 0;
  }

  private of<Name extends keyof Details>(name: Name): Set<Listener<Details, Name>> {
    const listeners = this.listeners.get(name);
    if (listeners === undefined)
      throw invalidArgument('An event', `one of ${[...this.listeners.keys()].join(', ')}`, name);
    return listeners as Set<Listener<Details, Name>>;
  }
}
