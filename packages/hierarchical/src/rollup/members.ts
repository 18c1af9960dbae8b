import { ChunkBuffer, chunkSize } from '@tickframe/chunk';
import { grown } from '@tickframe/chunk/internal';
import { type ColumnReader, StoredColumn } from '@tickframe/column-source';
import { KeyReader } from '@tickframe/grouping/internal';
import type { ReadonlyRowSet, RowSequence } from '@tickframe/rowset';
import type { TableUpdate } from '@tickframe/table';
import { modifiesAny, type TableNode } from '@tickframe/table/internal';
import { type Forest, ROOT } from '../forest/forest.js';

/** Hands out the nodes of a forest, and reuses those that have gone. */
export class NodePool {
  private limit = ROOT + 1;
  private readonly free: number[] = [];

  constructor(readonly forest: Forest) {}

  take(): number {
    const node = this.free.pop() ?? this.limit++;
    this.forest.grow(this.limit);
    return node;
  }

  give(node: number): void {
    this.forest.rowKeys[node] = -1;
    this.free.push(node);
  }
}

interface GroupFinder {
  /** Valid until the next call. */
  nodesOf(keys: RowSequence): Int32Array;
  close(): void;
}

/** Keeps a node in the forest for each row of a level of groups. A group that a sort moves keeps its node and children. */
export class Groups {
  private readonly reader: KeyReader;
  /** Null for the total, whose parent is the root. */
  private readonly parents: GroupFinder | null;
  /** By slot. A slot with no group has the root. */
  private nodes = new Int32Array(1);

  constructor(
    private readonly table: TableNode,
    private readonly keys: readonly string[],
    above: Groups | undefined,
    private readonly pool: NodePool,
  ) {
    this.reader = KeyReader.of(table, keys);
    this.parents = above?.finderFor(table) ?? null;
    this.add(table.rows);
  }

  find(key: readonly unknown[]): number {
    return this.nodes[this.reader.index.slotOf(key, "A node's")] || -1;
  }

  /** Finds the groups of a lower level's rows. */
  finderFor(lower: TableNode): GroupFinder {
    const reader = new KeyReader(
      this.keys.map((name) => lower.column(name)),
      this.reader.index,
    );
    return { nodesOf: (keys) => this.nodesIn(reader.find(keys), keys.size), close: () => reader.close() };
  }

  apply({ removed, shifts, added }: TableUpdate): void {
    const { forest } = this.pool;
    const left: number[] = [];
    removed.forEachSequence(chunkSize(), (keys) => {
      const slots = this.reader.find(keys, true);
      for (let i = 0; i < keys.size; i++) left.push(slots[i]);
    });
    for (const slot of left) forest.remove(this.nodes[slot]);
    shifts.forEachMove(this.table.rows.moved, chunkSize(), (from, to) => {
      const nodes = this.nodesIn(this.reader.find(from, true), from.size);
      for (let i = 0; i < from.size; i++) forest.rowKeys[nodes[i]] = to.at(i);
    });
    this.add(added);
    for (const slot of left) {
      if (forest.has(this.nodes[slot])) continue;
      this.pool.give(this.nodes[slot]);
      this.nodes[slot] = ROOT;
      this.reader.index.release(slot);
    }
  }

  close(): void {
    this.reader.close();
    this.parents?.close();
  }

  /** Replaces each slot with its node. */
  private nodesIn(slots: Int32Array, size: number): Int32Array {
    for (let i = 0; i < size; i++) slots[i] = this.nodes[slots[i]];
    return slots;
  }

  private add(rows: ReadonlyRowSet): void {
    const { pool, reader } = this;
    reader.forEach(rows, false, (keys, slots) => {
      const nodes = (this.nodes = grown(this.nodes, reader.index.slotLimit));
      const parents = this.parents?.nodesOf(keys);
      for (let i = 0; i < keys.size; i++) {
        const node = (nodes[slots[i]] ||= pool.take());
        pool.forest.rowKeys[node] = keys.at(i);
        pool.forest.place(node, parents?.[i] ?? ROOT);
      }
    });
  }
}

/** Keeps a leaf in the forest for each source row. */
export class Constituents {
  /** By row key. */
  private readonly nodes = new StoredColumn('float64');
  private readonly nodeReader: ColumnReader = this.nodes.reader();
  private readonly parents: GroupFinder;
  private readonly buffer = new ChunkBuffer();

  constructor(
    private readonly table: TableNode,
    private readonly keys: readonly string[],
    above: Groups,
    private readonly pool: NodePool,
  ) {
    this.parents = above.finderFor(table);
    this.nodes.follow(table.rows);
    this.add(table.rows);
  }

  apply(update: TableUpdate): void {
    const { pool, table } = this;
    const { forest } = pool;
    this.forEachNode(update.removed, (node) => {
      forest.remove(node);
      pool.give(node);
    });
    this.nodes.follow(table.rows);
    this.forEachNode(update.shifts.applyToCopy(table.rows.moved), (node, rowKey) => (forest.rowKeys[node] = rowKey));
    if (modifiesAny(update, this.keys)) update.modified.forEachSequence(chunkSize(), (keys) => this.regroup(keys));
    this.add(update.added);
  }

  close(): void {
    this.nodeReader.close();
    this.parents.close();
    this.buffer.close();
  }

  private forEachNode(rows: ReadonlyRowSet, visit: (node: number, rowKey: number) => void): void {
    rows.forEachSequence(chunkSize(), (keys) => {
      const nodes = this.nodeReader.getChunk(keys).float64;
      for (let i = 0; i < keys.size; i++) visit(nodes[i], keys.at(i));
    });
  }

  private regroup(keys: RowSequence): void {
    const { forest } = this.pool;
    const nodes = this.nodeReader.getChunk(keys).float64;
    const parents = this.parents.nodesOf(keys);
    for (let i = 0; i < keys.size; i++)
      if (forest.parentOf(nodes[i]) !== parents[i]) forest.place(nodes[i], parents[i]);
  }

  private add(rows: ReadonlyRowSet): void {
    const { pool } = this;
    rows.forEachSequence(chunkSize(), (keys) => {
      const parents = this.parents.nodesOf(keys);
      const nodes = this.buffer.take('float64', keys.size);
      for (let i = 0; i < keys.size; i++) {
        const node = (nodes.float64[i] = pool.take());
        pool.forest.rowKeys[node] = keys.at(i);
        pool.forest.place(node, parents[i]);
      }
      this.nodes.write(keys, nodes);
    });
  }
}
