import type { ReadonlyRowSet } from '@tickframe/rowset';
import type { Changes, Table, TableUpdate, UnknownRow } from '@tickframe/table';
import { nodeOf } from '@tickframe/table/internal';
import { sameValue, show, violation } from './compare-rows.js';

/** Rebuilds a table from its updates alone, and holds each update to the contract, previous values included. */
export class UpdateValidator<Row extends object = UnknownRow> implements Disposable {
  /** How many updates it has seen. */
  updates = 0;
  private rows: Map<number, UnknownRow>;
  private failure: unknown;
  private readonly changes: Changes;
  private readonly unsubscribe: () => void;

  constructor(private readonly table: Table<Row>) {
    this.changes = nodeOf(table).changes;
    this.rows = this.read(table.rowSet, false);
    this.unsubscribe = table.subscribe(
      (update) => {
        try {
          this.replay(update);
        } catch (error) {
          this.failure ??= error;
        }
      },
      (error) => (this.failure ??= error),
    );
  }

  /** Throws the first violation so far, or if the table is not what its updates add up to. Call it between cycles. */
  check(): void {
    if (this.failure !== undefined) throw this.failure;
    this.compare(this.read(this.table.rowSet, false), 'The table');
  }

  close(): void {
    this.unsubscribe();
  }

  [Symbol.dispose](): void {
    this.close();
  }

  private replay(update: TableUpdate): void {
    const { removed, shifts, added, modified, modifiedColumns } = update;
    this.updates++;
    if (removed.size + shifts.size + added.size + modified.size === 0) throw violation('An update was empty');
    this.compare(this.read(nodeOf(this.table).rows.previous, true), 'The previous state');
    this.checkPromise(update);
    for (const key of removed) if (!this.rows.delete(key)) throw violation(`Removed key ${key} was not a row`);
    const shifted = [...this.rows]
      .sort(([a], [b]) => a - b)
      .map(([key, row]) => [shifts.applyToKey(key), row] as const);
    for (const [i, [key, row]] of shifted.entries()) {
      if (i > 0 && key <= shifted[i - 1][0]) throw violation(`The shifts reorder the rows at key ${key}`);
      if (this.rows.get(shifts.undoKey(key)) !== row) throw violation(`A shift lands on key ${key}, which stays`);
    }
    this.rows = new Map(shifted);
    for (const [key, row] of this.read(modified, false)) {
      const known = this.rows.get(key);
      if (known === undefined) throw violation(`Modified key ${key} was not a row`);
      this.rows.set(key, {
        ...known,
        ...Object.fromEntries(Object.entries(row).filter(([name]) => modifiedColumns.has(name))),
      });
    }
    for (const [key, row] of this.read(added, false)) {
      if (this.rows.has(key)) throw violation(`Added key ${key} was already a row`);
      this.rows.set(key, row);
    }
  }

  private checkPromise({ removed, shifts, added, modified }: TableUpdate): void {
    const { changes } = this;
    const onlyAdds = removed.size === 0 && modified.size === 0;
    const kept = {
      none: false,
      append: onlyAdds && shifts.size === 0 && added.equals(this.table.rowSet.slice(this.rows.size)),
      add: onlyAdds,
      blink: removed.size === this.rows.size,
      any: true,
    }[changes];
    if (!kept) throw violation(`The update breaks the table's promise that its changes are '${changes}'`);
  }

  private read(keys: ReadonlyRowSet, previous: boolean): Map<number, UnknownRow> {
    const rows = this.table.toRows({ keys, previous }) as UnknownRow[];
    return new Map(keys.toArray().map((key, i) => [key, rows[i]]));
  }

  private compare(actual: Map<number, UnknownRow>, subject: string): void {
    for (const key of new Set([...actual.keys(), ...this.rows.keys()])) {
      if (sameValue(actual.get(key), this.rows.get(key))) continue;
      throw violation(
        `${subject} has ${show(actual.get(key))} at key ${key}, but the updates give ${show(this.rows.get(key))}`,
      );
    }
  }
}
