import { invalidArgument } from '@tickframe/table/internal';
import { TickframeError } from '@tickframe/values';
import type { TreeEvent, TreeEventDetails, TreeEventName } from './tree-table.js';

type Listener<Name extends TreeEventName> = (event: TreeEvent<Name>) => void;

const NAMES: readonly TreeEventName[] = ['updated', 'requestfailed', 'disconnect', 'reconnect', 'reconnectfailed'];

/** The longest delay that `setTimeout` honours. */
export const MAX_DELAY = 2 ** 31 - 1;

export function milliseconds(value: unknown, what: string): number {
  if (typeof value === 'number' && value >= 0) return value;
  throw invalidArgument(what, '0 or more milliseconds', value);
}

/** The listeners of a view. */
export class TreeEvents {
  private readonly listeners = new Map(NAMES.map((name) => [name, new Set<Listener<never>>()]));
  private readonly waiting = new Set<(error: Error) => void>();
  private ending: Error | null = null;

  add<Name extends TreeEventName>(name: Name, listener: Listener<Name>): () => void {
    if (typeof listener !== 'function') throw invalidArgument('A listener', 'a function', listener);
    this.listenersOf(name).add(listener);
    return () => void this.remove(name, listener);
  }

  remove<Name extends TreeEventName>(name: Name, listener: Listener<Name>): boolean {
    return this.listenersOf(name).delete(listener);
  }

  isHeard(name: TreeEventName): boolean {
    return this.listenersOf(name).size > 0;
  }

  next<Name extends TreeEventName>(name: Name, timeoutMs = Infinity): Promise<TreeEvent<Name>> {
    return new Promise((resolve, reject) => {
      if (this.ending !== null) throw this.ending;
      const timeOut = (): void => fail(new TickframeError('TIMEOUT', `No ${name} event came in ${timeoutMs} ms`));
      const isTimed = milliseconds(timeoutMs, 'timeoutMs') <= MAX_DELAY;
      const remove = this.add(name, (event) => {
        finish();
        resolve(event);
      });
      const timer = isTimed ? setTimeout(timeOut, timeoutMs) : undefined;
      const fail = (error: Error): void => {
        finish();
        reject(error);
      };
      const finish = (): void => {
        remove();
        clearTimeout(timer);
        this.waiting.delete(fail);
      };
      this.waiting.add(fail);
    });
  }

  emit<Name extends TreeEventName>(type: Name, detail: TreeEventDetails[Name]): void {
    const listeners = this.listenersOf(type);
    for (const listener of [...listeners]) {
      try {
        if (listeners.has(listener)) listener({ type, detail });
      } catch (error) {
        console.error(error);
      }
    }
  }

  /** Tells those who listen for a failure, and those who wait for anything else. If there are none, it is logged. */
  fail(error: Error): void {
    if (this.ending !== null) return;
    const waiting = [...this.waiting];
    if (!this.isHeard('requestfailed') && waiting.length === 0) console.error(error);
    this.emit('requestfailed', error);
    for (const fail of waiting) fail(error);
  }

  /** No event will come any more, so whoever waits for one gets `reason`. */
  end(reason: Error): void {
    this.ending = reason;
    for (const fail of this.waiting) fail(reason);
    for (const listeners of this.listeners.values()) listeners.clear();
  }

  private listenersOf<Name extends TreeEventName>(name: Name): Set<Listener<Name>> {
    const listeners = this.listeners.get(name);
    if (listeners === undefined) throw invalidArgument('An event', `one of ${NAMES.join(', ')}`, name);
    return listeners as Set<Listener<Name>>;
  }
}
