import { Scope } from '@tickframe/liveness';
import type { Table } from '@tickframe/table';
import { unscoped } from './unscoped.js';

/** Another handle on the same table, with the same attributes. */
export function another(table: Table): Table {
  return table.withAttributes({});
}

/** Something that holds tables until it is closed, by hand or by the scope that it was made in. */
export abstract class Holder implements Disposable {
  #held: Set<Table> | null = new Set();
  readonly #scope = Scope.peek();

  constructor() {
    this.#scope?.own(this);
  }

  get isClosed(): boolean {
    return this.#held === null;
  }

  /** Closing it again does nothing. */
  close(): void {
    const held = this.#held;
    this.#held = null;
    this.#scope?.disown(this);
    for (const table of held ?? []) table.close();
  }

  [Symbol.dispose](): void {
    this.close();
  }

  /** Keeps the table that `make` returns, and drops the others that it makes. */
  protected hold(make: () => Table): Table {
    const table = unscoped(make);
    this.#held!.add(table);
    return table;
  }

  protected drop(table: Table): void {
    this.#held?.delete(table);
    table.close();
  }
}
