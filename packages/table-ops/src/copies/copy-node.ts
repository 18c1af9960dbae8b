import { chunkSize } from '@tickframe/chunk';
import type { ColumnReader, StoredColumn } from '@tickframe/column-source';
import { type ReadonlyRowSet, RowSequence } from '@tickframe/rowset';
import { TableNode, type TableNodeOptions } from '@tickframe/table/internal';

/** A node that stores its own copy of each of a source's columns. */
export abstract class CopyNode extends TableNode {
  private readonly copies: { name: string; reader: ColumnReader; column: StoredColumn }[] = [];
  private readonly target = new RowSequence();

  constructor(
    protected readonly source: TableNode,
    options: TableNodeOptions,
  ) {
    super(options);
    for (const [name, original] of source.columns) {
      const column = this.store(original.type, original.elementType);
      this.copies.push({ name, reader: this.own(original.readerAs('words')), column });
      this.addColumn(name, column);
    }
  }

  /** Copies the source's rows to the same keys, or to consecutive ones from `firstKey`. `names` limits the columns. */
  protected copy(
    rows: ReadonlyRowSet,
    { firstKey, names }: { firstKey?: number; names?: ReadonlySet<string> } = {},
  ): void {
    rows.forEachSequence(chunkSize(), (keys, position) => {
      const target = firstKey === undefined ? keys : this.target.setRange(firstKey + position, keys.size);
      for (const { name, reader, column } of this.copies)
        if (names?.has(name) ?? true) column.write(target, reader.getChunk(keys));
    });
  }
}
