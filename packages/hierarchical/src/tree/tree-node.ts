import { type Chunk, chunkSize, WritableChunk } from '@tickframe/chunk';
import { type ColumnSource, ConstantColumn, laneOf } from '@tickframe/column-source';
import { compileFormula, Expr, type Filter } from '@tickframe/expression';
import { KeyIndex } from '@tickframe/grouping';
import { KeyReader, TouchedSlots } from '@tickframe/grouping/internal';
import { type ReadonlyRowSet, RowSequence, type RowSet, SequentialBuilder } from '@tickframe/rowset';
import type { Table, TableUpdate, UnknownRow } from '@tickframe/table';
import { derive, keysBefore, modifiesAny, NO_ROWS, type TableNode } from '@tickframe/table/internal';
import { where } from '@tickframe/table-ops';
import { isInteger, TickframeError } from '@tickframe/values';
import { describeValue, isOrdinaryNumber } from '@tickframe/values/internal';
import { NO_PARENT, ROOT } from '../forest/forest.js';
import { HierarchyNode, readCells } from '../hierarchy-node.js';
import { ArrangedTreeNode } from './arranged-tree-node.js';
import { ChildLists } from './child-lists.js';
import { TopRowsNode, WithAncestorsNode } from './subsets.js';

export interface TreeDefinition {
  readonly id: string;
  readonly parent: string;
  readonly hidesOrphans: boolean;
}

const MAX_IDS_IN_MESSAGE = 10;

/** A node is the slot of an id. An id keeps its slot for as long as a row has it, or names it as parent. */
export class TreeNode extends HierarchyNode {
  readonly constituentColumns = null;
  readonly links = new ChildLists();
  /** The nodes that the latest update added, removed or moved. */
  readonly touched = new TouchedSlots();
  private readonly index: KeyIndex;
  private readonly idReader: KeyReader;
  private readonly parentReader: KeyReader;
  private readonly oldKeys = new RowSequence();

  constructor(
    readonly source: TableNode,
    readonly definition: TreeDefinition,
  ) {
    super('tree', [source]);
    const ids = source.column(definition.id);
    this.index = new KeyIndex([{ name: definition.id, type: ids.type }]);
    // Null takes the first slot, which is the root's.
    this.index.assign([WritableChunk.from(laneOf(ids.type), [null])], 1, new Int32Array(1));
    this.idReader = this.own(new KeyReader([ids], this.index));
    this.parentReader = this.own(new KeyReader([parentColumn(source, definition)], this.index));
    this.grow(source.rows.size + 1);
    this.index.inBulk(source.rows.size, true, () => this.link(source.rows));
    this.arrange();
  }

  /** Every node is below it. */
  get nodeLimit(): number {
    return this.index.slotLimit;
  }

  find(label: unknown): number {
    const node = this.index.slotOf([label], "A node's");
    return node >= 0 && this.forest.has(node) ? node : -1;
  }

  /** Fills `nodes` with those of `ids`, or −1 for an id that no row has or names. */
  findAll(ids: Chunk, nodes: Int32Array): Int32Array {
    this.index.find([ids], ids.size, nodes);
    return nodes;
  }

  openByDefault(): number {
    return -1;
  }

  labelsIn(expansions: Table): unknown[] {
    const { id } = this.definition;
    return expansions.toColumns({ columns: [id] })[id];
  }

  filteredLevels(source: Table, filters: readonly Filter<UnknownRow>[]): Table[] {
    return [derive(where(source, ...filters), (matches) => new WithAncestorsNode(this, matches))];
  }

  over([source]: readonly TableNode[]): HierarchyNode {
    return new ArrangedTreeNode(this, source);
  }

  topRows(): TableNode {
    return new TopRowsNode(this);
  }

  forEachNode(rows: ReadonlyRowSet, visit: (node: number) => void, previous = false): void {
    rows.forEachSequence(chunkSize(), (keys) => {
      const nodes = this.lookUp(this.idReader, keys, previous);
      for (let i = 0; i < keys.size; i++) visit(nodes[i]);
    });
  }

  protected levelAt(): number {
    return 0;
  }

  protected labelsOf(_level: number, rowKeys: readonly number[]): unknown[] {
    return readCells(this.source.column(this.definition.id), rowKeys);
  }

  protected run(): void {
    const { update, rows } = this.source;
    if (update === null) return;
    this.touched.clear();
    const { id, parent } = this.definition;
    const relinked = modifiesAny(update, [id, parent]) ? this.withNewLinks(update) : NO_ROWS;
    update.shifts.forEachMove(rows.moved, chunkSize(), (from, to) => {
      const nodes = this.lookUp(this.idReader, from, true);
      for (let i = 0; i < from.size; i++) this.forest.rowKeys[nodes[i]] = to.at(i);
    });
    // Every old link goes before a new one is made, so that only the final state can hold an id twice.
    this.unlink(update.removed);
    this.unlink(keysBefore(update, relinked));
    this.link(relinked);
    this.link(update.added);
    this.arrange();
    this.changed(this.touched.size);
  }

  /** The result lasts until the same reader is next used. */
  private lookUp(reader: KeyReader, keys: RowSequence, previous: boolean): Int32Array {
    const nodes = reader.assign(keys, previous);
    this.grow(this.index.slotLimit);
    return nodes;
  }

  private grow(limit: number): void {
    this.forest.grow(limit);
    this.links.grow(limit);
    this.touched.grow(limit);
  }

  private withNewLinks({ modified, shifts }: TableUpdate): RowSet {
    const builder = new SequentialBuilder();
    modified.forEachSequence(chunkSize(), (keys) => {
      const oldKeys = this.oldKeys.prepare(keys.size);
      for (let i = 0; i < keys.size; i++) oldKeys[i] = shifts.undoKey(keys.at(i));
      const nodes = this.lookUp(this.idReader, keys, false);
      const parents = this.lookUp(this.parentReader, keys, false);
      for (let i = 0; i < keys.size; i++) {
        if (this.forest.rowKeys[nodes[i]] !== oldKeys[i] || this.links.parentOf(nodes[i]) !== parents[i]) {
          builder.append(keys.at(i));
        }
      }
    });
    return builder.build();
  }

  private unlink(rows: ReadonlyRowSet): void {
    const { forest, links, touched } = this;
    const unlinkNode = (node: number): void => {
      const parent = links.parentOf(node);
      // A missing parent may now be named by no one, and so be due for release.
      if (!forest.has(parent)) touched.add(parent);
      links.unlink(node);
      forest.rowKeys[node] = -1;
      touched.add(node);
    };
    this.forEachNode(rows, unlinkNode, true);
  }

  private link(rows: ReadonlyRowSet): void {
    rows.forEachSequence(chunkSize(), (keys) => {
      const nodes = this.lookUp(this.idReader, keys, false);
      const parents = this.lookUp(this.parentReader, keys, false);
      const { rowKeys } = this.forest;
      for (let i = 0; i < keys.size; i++) {
        const node = nodes[i];
        if (node === ROOT || rowKeys[node] >= 0) throw this.badId(node, keys.at(i));
        rowKeys[node] = keys.at(i);
        this.links.link(node, parents[i]);
        this.touched.add(node);
      }
    });
  }

  private arrange(): void {
    const { forest, links, touched } = this;
    const { rowKeys } = forest;
    const orphanage = this.definition.hidesOrphans ? NO_PARENT : ROOT;
    // The list grows as it is walked: the children of a node that has come or gone must move too.
    for (let i = 0; i < touched.size; i++) {
      const node = touched.slots[i];
      const hasRow = rowKeys[node] >= 0;
      if (hasRow !== forest.has(node)) {
        for (let child = links.firstChild(node); child >= 0; child = links.nextSibling(child)) touched.add(child);
      }
      if (hasRow) {
        const parent = links.parentOf(node);
        forest.place(node, parent === ROOT || rowKeys[parent] >= 0 ? parent : orphanage);
        continue;
      }
      if (forest.has(node)) forest.remove(node);
      if (links.firstChild(node) < 0) this.index.release(node);
    }
    const cycle = forest.commit();
    if (cycle !== null) throw this.cycleError(cycle);
  }

  private badId(node: number, rowKey: number): TickframeError {
    const { rows } = this.source;
    const name = describeValue(this.definition.id);
    if (node === ROOT) {
      return new TickframeError(
        'INVALID_VALUE',
        `A tree's ids cannot be null, but ${name} is in row ${rows.find(rowKey)}`,
      );
    }
    const [first, second] = [rowKey, this.forest.rowKeys[node]].map((key) => rows.find(key)).sort((a, b) => a - b);
    return new TickframeError(
      'DUPLICATE_KEY',
      `A tree has the duplicate id ${this.index.describe(node)}, in rows ${first} and ${second}`,
    );
  }

  private cycleError(cycle: readonly number[]): TickframeError {
    const ids = cycle.slice(0, MAX_IDS_IN_MESSAGE).map((node) => describeValue(this.index.keyOf(node)[0]));
    const rest = cycle.length > ids.length ? [`${cycle.length - ids.length} more`] : [];
    const path = [...ids, ...rest, ids[0]].join(' → ');
    return new TickframeError('CYCLE', `The parents in ${describeValue(this.definition.parent)} form a cycle: ${path}`);
  }
}

function parentColumn(source: TableNode, { id, parent }: TreeDefinition): ColumnSource {
  const { type } = source.column(id);
  const parents = source.column(parent);
  if (parents.type === type || (isOrdinaryNumber(parents.type) && isOrdinaryNumber(type))) return parents;
  // Parents are only some of the ids, so a file's reader may well infer a narrower type for them.
  if (isInteger(parents.type) && (type === 'int64' || type === 'decimal')) {
    return compileFormula({ type, compute: Expr.column(parent) }, source.columns, parent).column;
  }
  // The type that is inferred for a column of nulls says nothing.
  const isAllNull =
    source.changes === 'none' &&
    parents
      .readAll(source.rows)
      .toArray()
      .every((cell) => cell === null);
  if (isAllNull) return new ConstantColumn(type, null);
  throw new TickframeError(
    'TYPE_MISMATCH',
    `The id column ${describeValue(id)} is ${type}, but the parent column ${describeValue(parent)} is ${parents.type}`,
  );
}
