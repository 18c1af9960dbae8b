import { KeyReader, keyIndexOf } from '@tickframe/grouping/internal';
import type { TableNode } from '@tickframe/table/internal';
import { describeValue } from '@tickframe/values/internal';

/** The keys of an `updateBy`, which its messages name. */
export class SourceKeys extends KeyReader {
  constructor(
    private readonly source: TableNode,
    readonly names: readonly string[],
  ) {
    super(
      names.map((name) => source.column(name)),
      keyIndexOf(source, names),
    );
  }

  /** A row for a message, such as `row 7 (Sym = "ACME")`. */
  describeRow(rowKey: number): string {
    const key = this.names.map((name) => `${name} = ${describeValue(this.source.column(name).get(rowKey))}`);
    return `row ${this.source.rows.find(rowKey)}${key.length > 0 ? ` (${key.join(', ')})` : ''}`;
  }
}
