import { placedMessage } from '@tickframe/file-io/internal';
import type { JsonOptions } from './options.js';

/** A file can have a new name on every line. */
const MAX_OF_A_KIND = 20;

/** Warnings wait here until a table is made, since a reading that was only tried must say nothing. */
export class Warnings {
  private readonly names = new Map<string, Set<string>>();
  private waiting: string[] = [];

  constructor(private readonly options: JsonOptions) {}

  add(problem: string, place?: string): void {
    this.waiting.push(placedMessage(this.options, problem, place));
  }

  /** Whether a warning of this kind is due for this key or column. It is due once. */
  isDue(kind: string, name = ''): boolean {
    const names = this.names.get(kind) ?? new Set();
    if (names.has(name) || names.size === MAX_OF_A_KIND) return false;
    this.names.set(kind, names.add(name));
    return true;
  }

  flush(): void {
    const { waiting } = this;
    this.waiting = [];
    for (const message of waiting) this.options.onWarning?.(message);
  }
}
