import { livenessError, throwAll } from './errors.js';

let aliveCount = 0;

/** Something that lives while it is counted. It starts with one count, which belongs to its maker. */
export class Referent implements Disposable {
  private count = 1;
  private managed: Set<Referent> | null = null;
  private disposers: (() => void)[] | null = null;

  constructor() {
    aliveCount++;
  }

  /** How many referents have been made and not yet released, for finding leaks. */
  static get aliveCount(): number {
    return aliveCount;
  }

  get isAlive(): boolean {
    return this.count > 0;
  }

  retain(): this {
    this.checkAlive();
    this.count++;
    return this;
  }

  /**
   * Gives up one count. The last one runs the disposers and releases what this manages. Every disposer runs even when
   * one throws, and the errors are thrown afterwards.
   */
  release(): void {
    this.checkAlive();
    if (this.count > 1) return void this.count--;
    const errors: unknown[] = [];
    // A work list in place of recursion, so that a chain of any depth can be released.
    const pending: Referent[] = [this];
    for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
      if (--next.count !== 0) continue;
      aliveCount--;
      const { disposers, managed } = next;
      next.disposers = next.managed = null;
      for (const dispose of disposers?.reverse() ?? []) {
        try {
          dispose();
        } catch (error) {
          errors.push(error);
        }
      }
      for (const other of managed ?? []) pending.push(other);
    }
    throwAll(errors);
  }

  /** The same as `release`, so that a scope or `using` can hold a count. */
  [Symbol.dispose](): void {
    this.release();
  }

  /** Keeps `other` alive for as long as this is. Managing it twice counts once. */
  manage<T extends Referent>(other: T): T {
    this.checkAlive();
    if ((other as Referent) === this) throw livenessError('CYCLE', 'A referent cannot manage itself');
    if (!this.managed?.has(other)) (this.managed ??= new Set()).add(other.retain());
    return other;
  }

  /** Gives up the count that `manage` took, if it took one. */
  unmanage(other: Referent): void {
    if (this.managed?.delete(other)) other.release();
  }

  /** Runs `dispose` when the last count goes. Later disposers run first. */
  onDispose(dispose: () => void): void {
    this.checkAlive();
    (this.disposers ??= []).push(dispose);
  }

  private checkAlive(): void {
    if (this.count <= 0) throw livenessError('RELEASED', 'This has already been released');
  }
}
