import type { Chunk } from '@tickframe/chunk';
import { laneOf, type StoredColumn } from '@tickframe/column-source';
import type { RowSequence } from '@tickframe/rowset';
import type { TableUpdate } from '@tickframe/table';
import { modifiesAny, type TableNode } from '@tickframe/table/internal';
import { type EmptyGroups, GroupedNode } from './grouped-node.js';
import { type BoundResult, modifiesInputs } from './operator-set.js';
import type { AggSpec } from './spec.js';

interface Output {
  readonly name: string;
  readonly result: BoundResult;
  readonly column: StoredColumn;
}

/** Stores the result of each spec for each group. */
export class AggregationNode extends GroupedNode {
  private readonly outputs: Output[];

  constructor(
    source: TableNode,
    specs: readonly (readonly [string, AggSpec])[],
    keys: readonly string[],
    options: EmptyGroups & { name?: string; isSettled?: boolean } = {},
  ) {
    super(source, keys, { name: options.name ?? 'aggBy', isSettled: options.isSettled ?? specs.length === 0 });
    this.outputs = specs.map(([name, spec]) => {
      const result = this.operators.bind(name, spec);
      const column = this.store(result.type, result.elementType);
      this.addColumn(name, column);
      return { name, result, column };
    });
    this.load(options);
    // A static result is complete, and the state behind it may be far larger than it is.
    if (this.graph === null) this.outputs.length = this.operators.all.length = 0;
  }

  protected readsModified(update: TableUpdate): boolean {
    return this.outputs.some(({ result }) => modifiesInputs(update, result.inputs));
  }

  protected writeNew(groups: RowSequence, slots: Int32Array): void {
    for (const { result, column } of this.outputs) column.write(groups, this.resultsOf(result, slots, groups.size));
  }

  protected rewrite(groups: RowSequence, slots: Int32Array, changed: Int32Array, columns: Set<string>): void {
    const update = this.source.update!;
    const regrouped = update.added.size > 0 || update.removed.size > 0 || modifiesAny(update, this.keys);
    for (const { name, result, column } of this.outputs) {
      if (!regrouped && !modifiesInputs(update, result.inputs)) continue;
      if (column.overwrite(groups, this.resultsOf(result, slots, groups.size), changed)) columns.add(name);
    }
  }

  private resultsOf(result: BoundResult, slots: Int32Array, size: number): Chunk {
    const words = result.readWords?.(slots, size, this.valueBuffer);
    if (words) return words;
    const out = this.valueBuffer.take(laneOf(result.type), size);
    result.read(slots, out);
    return out;
  }
}
