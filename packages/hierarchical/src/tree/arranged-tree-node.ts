import { ChunkBuffer, chunkSize } from '@tickframe/chunk';
import type { ColumnReader } from '@tickframe/column-source';
import type { Filter } from '@tickframe/expression';
import { TouchedSlots } from '@tickframe/grouping/internal';
import { type ReadonlyRowSet, type RowSequence, type RowSet, SequentialBuilder } from '@tickframe/rowset';
import type { Table, TableUpdate, UnknownRow } from '@tickframe/table';
import { keysBefore, modifiesAny, NO_ROWS, type TableNode } from '@tickframe/table/internal';
import { ROOT } from '../forest/forest.js';
import { HierarchyNode, readCells } from '../hierarchy-node.js';
import type { TreeNode } from './tree-node.js';

/**
 * A tree over another's rows in a new order, or over some of them with all their ancestors. Either way each node keeps
 * its number and its parent, so the ids are not indexed, linked or checked again.
 */
export class ArrangedTreeNode extends HierarchyNode {
  readonly constituentColumns = null;
  private readonly touched = new TouchedSlots();
  private readonly idReader: ColumnReader;
  private readonly slotBuffer = this.own(new ChunkBuffer());

  constructor(
    private readonly tree: TreeNode,
    private readonly source: TableNode,
  ) {
    super('tree.arranged', [source], [tree]);
    this.idReader = this.own(source.column(tree.definition.id).reader());
    const { forest } = this;
    const limit = this.grow();
    source.rows.forEachSequence(chunkSize(), (keys) => this.setRows(keys));
    // In order of node, since the order of the rows would jump all over memory.
    for (let node = ROOT + 1; node < limit; node++) if (forest.rowKeys[node] >= 0) this.place(node);
    forest.commit();
  }

  find(label: unknown): number {
    const node = this.tree.find(label);
    return node >= 0 && this.forest.has(node) ? node : -1;
  }

  openByDefault(): number {
    return -1;
  }

  labelsIn(expansions: Table): unknown[] {
    return this.tree.labelsIn(expansions);
  }

  filteredLevels(source: Table, filters: readonly Filter<UnknownRow>[]): Table[] {
    return this.tree.filteredLevels(source, filters);
  }

  over(levels: readonly TableNode[]): HierarchyNode {
    return this.tree.over(levels);
  }

  topRows(): TableNode {
    return this.tree.topRows();
  }

  protected levelAt(): number {
    return 0;
  }

  protected labelsOf(_level: number, rowKeys: readonly number[]): unknown[] {
    return readCells(this.source.column(this.tree.definition.id), rowKeys);
  }

  protected run(): void {
    const { tree, forest, touched } = this;
    const { update, rows } = this.source;
    this.grow();
    if (update === null) return;
    touched.clear();
    const renamed = modifiesAny(update, [tree.definition.id]) ? this.withNewIds(update) : NO_ROWS;
    this.takeRows(update.removed);
    this.takeRows(keysBefore(update, renamed));
    for (const node of tree.touched.slots.subarray(0, tree.touched.size)) {
      if (!forest.has(node)) continue;
      // The tree may have forgotten its id already, and then `takeRows` did not find it.
      if (!tree.forest.has(node)) forest.rowKeys[node] = -1;
      touched.add(node);
    }
    update.shifts.forEachMove(rows.moved, chunkSize(), (_from, to) => this.setRows(to));
    for (const given of [renamed, update.added]) {
      given.forEachSequence(chunkSize(), (keys) => touched.addAll(this.setRows(keys), keys.size));
    }
    for (const node of touched.slots.subarray(0, touched.size)) {
      if (forest.rowKeys[node] >= 0) this.place(node);
      else forest.remove(node);
    }
    forest.commit();
    this.changed(touched.size);
  }

  /** Makes room for all the tree's nodes, and returns their limit. */
  private grow(): number {
    const limit = this.tree.nodeLimit;
    this.forest.grow(limit);
    this.touched.grow(limit);
    return limit;
  }

  private place(node: number): void {
    this.forest.place(node, this.tree.forest.parentOf(node));
  }

  /** The result lasts until the next call. */
  private nodesAt(keys: RowSequence, previous = false): Int32Array {
    return this.tree.findAll(this.idReader.getChunk(keys, previous), this.slotBuffer.ints(keys.size));
  }

  /** Gives these rows to the nodes of their ids, and returns those. */
  private setRows(keys: RowSequence): Int32Array {
    const nodes = this.nodesAt(keys);
    for (let i = 0, { rowKeys } = this.forest; i < keys.size; i++) rowKeys[nodes[i]] = keys.at(i);
    return nodes;
  }

  /** Takes these rows from the nodes that had them at the start of the cycle. */
  private takeRows(rows: ReadonlyRowSet): void {
    rows.forEachSequence(chunkSize(), (keys) => {
      for (const node of this.nodesAt(keys, true).subarray(0, keys.size)) {
        if (node < 0) continue;
        this.forest.rowKeys[node] = -1;
        this.touched.add(node);
      }
    });
  }

  private withNewIds({ modified, shifts }: TableUpdate): RowSet {
    const builder = new SequentialBuilder();
    modified.forEachSequence(chunkSize(), (keys) => {
      const nodes = this.nodesAt(keys);
      for (let i = 0; i < keys.size; i++) {
        if (this.forest.rowKeys[nodes[i]] !== shifts.undoKey(keys.at(i))) builder.append(keys.at(i));
      }
    });
    return builder.build();
  }
}
