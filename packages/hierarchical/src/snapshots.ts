import type { Table } from '@tickframe/table';
import { checkOptions, namesOf, wholeNumber } from '@tickframe/table/internal';
import { checkArguments } from '@tickframe/values/internal';
import { Expansions, expansionsOf } from './expansions.js';
import { another, Holder } from './handles.js';
import { columnsOf, type HierarchyNode, hierarchyOf } from './hierarchy-node.js';
import { formatRows, inspected, PRINTED_ROWS } from './printing.js';
import type { SnapshotOptions, TreeColumns, TreeSnapshot } from './snapshot-types.js';

/** Takes snapshots of a hierarchy, which it keeps alive. */
export class Snapshots extends Holder {
  protected readonly handle: Table;
  private expansions = new Expansions();

  /** If it `remembers`, a snapshot that is given no expansions uses the last that were given. */
  constructor(
    handle: Table,
    private readonly remembers: boolean,
  ) {
    super();
    this.handle = this.hold(() => another(handle));
  }

  snapshot(options: SnapshotOptions = {}): TreeSnapshot {
    checkArguments('snapshot', arguments, 1);
    checkOptions(options, 'snapshot', ['expansions', 'start', 'end', 'columns']);
    const hierarchy = hierarchyOf(this.handle);
    const expansions = options.expansions === undefined ? this.expansions : expansionsOf(hierarchy, options.expansions);
    const snapshot = readSnapshot(hierarchy, expansions, options);
    if (this.remembers) this.expansions = expansions;
    return snapshot;
  }

  snapshotColumns(options: SnapshotOptions = {}): TreeColumns {
    checkArguments('snapshotColumns', arguments, 1);
    const columns = namesOf(options.columns ?? this.handle.columns.map(({ name }) => name), 'columns');
    const { size, rows } = this.snapshot({ ...options, columns });
    return {
      size,
      node: rows.map((row) => row.node),
      depth: rows.map((row) => row.depth),
      hasChildren: rows.map((row) => row.hasChildren),
      isExpanded: rows.map((row) => row.isExpanded),
      values: Object.fromEntries(columns.map((name) => [name, rows.map((row) => row.values[name])])),
    };
  }

  /** What `console.log` shows in Node. */
  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return inspected('hierarchy', this.isClosed, () => {
      const { levels, constituentColumns } = hierarchyOf(this.handle);
      return formatRows({ columns: columnsOf(levels[0]), constituentColumns }, this.snapshot({ end: PRINTED_ROWS }));
    });
  }
}

export function readSnapshot(hierarchy: HierarchyNode, expansions: Expansions, options: SnapshotOptions): TreeSnapshot {
  const start = wholeNumber(options.start ?? 0, 'start');
  const end = wholeNumber(options.end ?? Infinity, 'end', start);
  const names = options.columns === undefined ? undefined : namesOf(options.columns, 'columns');
  const outline = expansions.outline(hierarchy);
  return { size: outline.size, rows: hierarchy.read(outline.lines(start, end), names) };
}
