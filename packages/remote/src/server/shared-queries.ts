import type { Table } from '@tickframe/table';
import { keyOf } from '../expansion-log.js';
import type { Query } from '../protocol.js';

export interface Lease {
  readonly table: Table;
  release(): void;
}

/** Runs each distinct query once, however many clients hold it. A name that changes ends all of its leases. */
export class SharedQueries {
  private readonly running = new Map<string, { readonly table: Table; leases: number }>();

  constructor(private readonly run: (query: Query) => Table) {}

  lease(query: Query): Lease {
    const key = keyOf(query);
    const entry = this.running.get(key) ?? { table: this.run(query), leases: 0 };
    this.running.set(key, entry);
    entry.leases++;
    return {
      table: entry.table,
      release: () => {
        if (--entry.leases > 0) return;
        this.running.delete(key);
        entry.table.close();
      },
    };
  }
}
