import type { ColumnName, Simplify, Table, TableUpdate } from '@tickframe/table';
import { derive, DerivedNode, NAMES_USAGE, namesOf, type TableNode } from '@tickframe/table/internal';
import { checkArguments } from '@tickframe/values/internal';

/** The source's rows with some of its columns, each as a new name and the source's name for it. */
export class ProjectionNode extends DerivedNode {
  constructor(
    source: TableNode,
    name: string,
    private readonly picks: readonly (readonly [name: string, sourceName: string])[],
  ) {
    super(source, { name, sharesRows: true });
    for (const [pick, sourceName] of picks) this.addColumn(pick, source.column(sourceName));
  }

  protected onUpdate(update: TableUpdate): void {
    const modifiedColumns = new Set<string>();
    for (const [name, sourceName] of this.picks) if (update.modifiedColumns.has(sourceName)) modifiedColumns.add(name);
    this.publish({ ...update, modifiedColumns });
  }
}

/** Only these columns, in this order. */
export function select<Row extends object, Name extends ColumnName<Row>>(
  table: Table<Row>,
  names: readonly Name[],
): Table<Simplify<Pick<Row, Name>>> {
  checkArguments('select', arguments, 2, NAMES_USAGE);
  return derive(
    table,
    (source) =>
      new ProjectionNode(
        source,
        'select',
        namesOf(names, 'the columns').map((name) => [name, name]),
      ),
  );
}

/** All columns but these. */
export function dropColumns<Row extends object, Name extends ColumnName<Row>>(
  table: Table<Row>,
  names: readonly Name[],
): Table<Simplify<Omit<Row, Name>>> {
  checkArguments('dropColumns', arguments, 2, NAMES_USAGE);
  return derive(table, (source) => {
    const dropped = namesOf(names, 'the columns');
    for (const name of dropped) source.column(name);
    const kept = [...source.columns.keys()].filter((name) => !dropped.includes(name));
    return new ProjectionNode(
      source,
      'dropColumns',
      kept.map((name) => [name, name]),
    );
  });
}
