import type { HierarchicalTable } from '@tickframe/hierarchical';
import { unscoped } from '@tickframe/hierarchical/internal';
import { Table, type TableAttributes } from '@tickframe/table';
import { invalidArgument } from '@tickframe/table/internal';
import { TickframeError } from '@tickframe/values';
import { describeValue, suggest } from '@tickframe/values/internal';
import { encodeData } from '@tickframe/wire';
import type { ServedInfo } from '../protocol.js';

interface Entry {
  readonly info: ServedInfo;
  readonly handle: Table | HierarchicalTable;
}

/** The served names, each with a handle of the server's own. */
export class Catalog {
  private readonly entries = new Map<string, Entry>();

  list(): ServedInfo[] {
    return [...this.entries.values()].map(({ info }) => info);
  }

  set(name: string, source: Table | HierarchicalTable, isWritable: boolean): void {
    if (typeof name !== 'string') throw invalidArgument('A name', 'text', name);
    const kind = source instanceof Table ? 'table' : 'hierarchy';
    if (!(source instanceof Table) && typeof source?.view !== 'function') {
      throw invalidArgument('What is served', 'a table or a hierarchy', source);
    }
    if (isWritable && !('add' in source))
      throw new TickframeError('UNSUPPORTED', 'Only an input table can be writable');
    const handle = unscoped(() => source.withAttributes({}));
    this.entries.get(name)?.handle.close();
    this.entries.set(name, {
      handle,
      info: { name, kind, columns: handle.columns, isLive: handle.isLive, isWritable },
    });
  }

  delete(name: string): boolean {
    this.entries.get(name)?.handle.close();
    return this.entries.delete(name);
  }

  table(name: string): Table {
    return this.find(name, 'table').handle as Table;
  }

  writableTable(name: string): Table {
    if (this.find(name, 'table').info.isWritable) return this.table(name);
    throw new TickframeError('UNSUPPORTED', `${describeValue(name)} is read-only`);
  }

  hierarchy(name: string): HierarchicalTable {
    return this.find(name, 'hierarchy').handle as HierarchicalTable;
  }

  private find(name: string, kind: ServedInfo['kind']): Entry {
    const entry = this.entries.get(name);
    if (entry === undefined) {
      const hint = suggest(String(name).slice(0, 100), [...this.entries.keys()]);
      throw new TickframeError('MISSING_KEY', `Nothing is served as ${describeValue(name)}. ${hint}`);
    }
    if (entry.info.kind === kind) return entry;
    throw new TickframeError('TYPE_MISMATCH', `${describeValue(name)} is a ${entry.info.kind}, not a ${kind}`);
  }
}

/** The attributes that are plain data. A program's own may be anything. */
export function travellingAttributes(attributes: TableAttributes): TableAttributes {
  const canTravel = (value: unknown): boolean => {
    try {
      return encodeData(value).length > 0;
    } catch {
      return false;
    }
  };
  return Object.fromEntries(Object.entries(attributes).filter(([, value]) => canTravel(value)));
}
