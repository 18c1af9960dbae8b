import { type Chunk, ChunkBuffer, chunkSize } from '@tickframe/chunk';
import { grown } from '@tickframe/chunk/internal';
import { type ColumnReader, ReaderSet, StoredColumn } from '@tickframe/column-source';
import { KeyIndex } from '@tickframe/grouping';
import type { ReadonlyRowSet, RowSequence } from '@tickframe/rowset';
import type { TableUpdate } from '@tickframe/table';
import { modifiesAny, type TableNode } from '@tickframe/table/internal';
import { type Forest, ROOT } from '../forest/forest.js';
import { keyFinder } from '../key-finder.js';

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

/** Keeps a node in the forest for each row of a level of groups. A group that a sort moves keeps its node and children. */
export class Groups {
  private readonly index: KeyIndex;
  private readonly slotOf: (key: readonly unknown[]) => number;
  private readonly readers: ReaderSet;
  private readonly slotBuffer = new ChunkBuffer();
  private readonly nodeBuffer = new ChunkBuffer();
  /** By slot. A slot with no group has the root. */
  private nodes = new Int32Array(1);

  constructor(
    private readonly table: TableNode,
    keys: readonly string[],
    private readonly above: Groups | undefined,
    private readonly pool: NodePool,
  ) {
    this.index = new KeyIndex(keys.map((name) => ({ name, type: table.column(name).type })));
    this.slotOf = keyFinder(this.index);
    this.readers = new ReaderSet(keys.map((name) => table.column(name)));
    this.add(table.rows);
  }

  find(key: readonly unknown[]): number {
    return this.nodes[this.slotOf(key)] || -1;
  }

  /** The group of each row of a lower level, given that level's key columns. */
  nodesOf(keys: readonly Chunk[], size: number): Int32Array {
    const nodes = this.nodeBuffer.ints(size);
    this.index.find(keys, size, nodes);
    for (let i = 0; i < size; i++) nodes[i] = this.nodes[nodes[i]];
    return nodes;
  }

  apply({ removed, shifts, added }: TableUpdate): void {
    const { forest } = this.pool;
    const left: number[] = [];
    removed.forEachSequence(chunkSize(), (keys) => {
      const slots = this.slotBuffer.ints(keys.size);
      this.index.find(this.readers.getChunks(keys, true), keys.size, slots);
      for (let i = 0; i < keys.size; i++) left.push(slots[i]);
    });
    for (const slot of left) forest.remove(this.nodes[slot]);
    shifts.forEachMove(this.table.rows.moved, chunkSize(), (from, to) => {
      const nodes = this.nodesOf(this.readers.getChunks(from, true), from.size);
      for (let i = 0; i < from.size; i++) forest.rowKeys[nodes[i]] = to.at(i);
    });
    this.add(added);
    for (const slot of left) {
      if (forest.has(this.nodes[slot])) continue;
      this.pool.give(this.nodes[slot]);
      this.nodes[slot] = ROOT;
      this.index.release(slot);
    }
  }

  close(): void {
    this.readers.close();
    this.slotBuffer.close();
    this.nodeBuffer.close();
  }

  private add(rows: ReadonlyRowSet): void {
    const { pool, index } = this;
    rows.forEachSequence(chunkSize(), (keys) => {
      const chunks = this.readers.getChunks(keys);
      const slots = this.slotBuffer.ints(keys.size);
      index.assign(chunks, keys.size, slots);
      const nodes = (this.nodes = grown(this.nodes, index.slotLimit));
      const parents = this.above?.nodesOf(chunks, keys.size);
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
  private readonly readers: ReaderSet;
  private readonly buffer = new ChunkBuffer();

  constructor(
    private readonly table: TableNode,
    private readonly keys: readonly string[],
    private readonly above: Groups,
    private readonly pool: NodePool,
  ) {
    this.readers = new ReaderSet(keys.map((name) => table.column(name)));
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
    this.readers.close();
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
    const parents = this.above.nodesOf(this.readers.getChunks(keys), keys.size);
    for (let i = 0; i < keys.size; i++)
      if (forest.parentOf(nodes[i]) !== parents[i]) forest.place(nodes[i], parents[i]);
  }

  private add(rows: ReadonlyRowSet): void {
    const { pool } = this;
    rows.forEachSequence(chunkSize(), (keys) => {
      const parents = this.above.nodesOf(this.readers.getChunks(keys), keys.size);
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
