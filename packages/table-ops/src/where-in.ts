import { ChunkBuffer } from '@tickframe/chunk';
import { grown } from '@tickframe/chunk/internal';
import type { KeyIndex } from '@tickframe/grouping';
import { TouchedSlots } from '@tickframe/grouping/internal';
import { type ReadonlyRowSet, type RowSequence, RowSet, type SequentialBuilder } from '@tickframe/rowset';
import type { Changes, ColumnName, Table, TableUpdate } from '@tickframe/table';
import {
  asKeys,
  checkNoLooseNames,
  type ColumnPair,
  derive,
  entriesOf,
  invalidArgument,
  keysBefore,
  makeUpdate,
  modifiesAny,
  namesOf,
  nodeOf,
  type TableNode,
  type PairList,
} from '@tickframe/table/internal';
import { FilterNode } from './filter-node.js';
import { RowsByKey } from './keyed/rows-by-key.js';
import { SlotReader } from './keyed/slot-reader.js';

/** Names that both tables have, or each of this table's names with the other's. */
export type KeyMatch<Row, Other> =
  | readonly (ColumnName<Row> & ColumnName<Other>)[]
  | { readonly [Name in ColumnName<Row>]?: ColumnName<Other> }
  | PairList<ColumnName<Row>, ColumnName<Other>>;

class WhereInNode extends FilterNode {
  private readonly flags = this.own(new ChunkBuffer());
  private readonly slots: SlotReader;
  private readonly setSlots: SlotReader;
  /** Only where a change to the set must find rows that are already there. */
  private readonly groups: RowsByKey | null = null;
  private readonly touched = new TouchedSlots();
  /** By slot: how many of the set's rows have the key, and whether the result stands on there being any. */
  private counts = new Int32Array(0);
  private isInSet = new Uint8Array(0);

  constructor(
    source: TableNode,
    private readonly set: TableNode,
    pairs: readonly ColumnPair[],
    private readonly wanted: 0 | 1,
  ) {
    super(source, {
      name: wanted ? 'whereIn' : 'whereNotIn',
      changes: changesOf(source, set, wanted),
      parents: [source, set],
    });
    const keys = pairs.map(asKeys);
    const slotsOf = (node: TableNode, name: 'leftName' | 'rightName', side: 0 | 1, index?: KeyIndex): SlotReader => {
      const names = pairs.map((pair) => pair[name]);
      const standIns = keys.map((columns) => columns[side]);
      return this.own(new SlotReader(node, names, standIns, index));
    };
    this.slots = slotsOf(source, 'leftName', 0);
    this.setSlots = slotsOf(set, 'rightName', 1, this.slots.index);
    this.tally(set.rows, false, 1);
    this.takeFlipped();
    this.touched.clear();
    if (set.changes !== 'none' && source.changes !== 'blink') {
      this.groups = new RowsByKey(source, this.slots, (event, slot) => event === 'leave' && this.touch(slot));
    }
    this.rows.resetTo(this.passing(source.rows));
  }

  protected run(): void {
    const { touched, groups } = this;
    const update = this.source.update ?? makeUpdate({});
    if (this.source.update !== null) groups?.apply(update);
    if (this.set.update !== null) this.followSet(this.set.update);
    const flipped = this.takeFlipped();
    this.refilter(update, modifiesAny(update, this.slots.names) ? flipped.addAll(update.modified) : flipped);
    for (const slot of touched.slots.subarray(0, touched.size)) {
      if (this.counts[slot] === 0 && !groups?.sizeOf(slot)) this.slots.index.release(slot);
    }
    touched.clear();
  }

  protected appendPassing(keys: RowSequence, passed: SequentialBuilder): void {
    const flags = this.flags.ints(keys.size);
    const { isInSet, wanted } = this;
    const slots = this.slots.find(keys);
    for (let i = 0; i < keys.size; i++) {
      flags[i] = (slots[i] >= 0 && slots[i] < isInSet.length ? isInSet[slots[i]] : 0) ^ wanted ^ 1;
    }
    passed.appendSequence(keys, flags);
  }

  private followSet(update: TableUpdate): void {
    this.tally(update.removed, true, -1);
    this.tally(update.added, false, 1);
    if (!modifiesAny(update, this.setSlots.names)) return;
    this.tally(keysBefore(update, update.modified), true, -1);
    this.tally(update.modified, false, 1);
  }

  private tally(setRows: ReadonlyRowSet, previous: boolean, step: number): void {
    this.setSlots.forEach(setRows, previous, (slot) => {
      this.touch(slot);
      this.counts[slot] += step;
    });
  }

  private touch(slot: number): void {
    this.counts = grown(this.counts, slot + 1);
    this.isInSet = grown(this.isInSet, slot + 1);
    this.touched.grow(slot + 1);
    this.touched.add(slot);
  }

  /** The source's rows whose keys have entered or left the set. */
  private takeFlipped(): RowSet {
    const { touched, isInSet, counts, groups } = this;
    const flipped = new RowSet();
    for (const slot of touched.slots.subarray(0, touched.size)) {
      if (isInSet[slot] === Math.sign(counts[slot])) continue;
      isInSet[slot] ^= 1;
      if (groups !== null) flipped.addAll(groups.rowsOf(slot));
    }
    return flipped;
  }
}

function changesOf(source: TableNode, set: TableNode, wanted: 0 | 1): Changes {
  if (set.changes === 'none' || source.changes === 'blink') return source.changes;
  return wanted === 1 && [source, set].every(({ changes }) => changes !== 'any' && changes !== 'blink') ? 'add' : 'any';
}

function pairsOf(on: unknown, source: TableNode, set: TableNode): ColumnPair[] {
  const isNames = typeof on === 'string' || (Array.isArray(on) && typeof on[0] === 'string');
  const pairs = isNames
    ? namesOf(on as string[], 'on').map((name): [string, string] => [name, name])
    : (entriesOf(on as Record<string, string>, 'on') as [string, string][]);
  if (pairs.length === 0) throw invalidArgument('on', 'at least one column', on);
  return pairs.map(([leftName, rightName]) => ({
    leftName,
    rightName,
    left: source.column(leftName),
    right: set.column(rightName),
  }));
}

function filterBySet<Row extends object, Other extends object>(
  table: Table<Row>,
  other: Table<Other>,
  on: unknown,
  wanted: 0 | 1,
): Table<Row> {
  const set = nodeOf(other);
  return derive(table, (source) => new WhereInNode(source, set, pairsOf(on, source, set), wanted));
}

/** The rows whose keys are in `other`. When that is live, a change to it costs the rows of the keys that came or went. */
export function whereIn<Row extends object, Other extends object>(
  table: Table<Row>,
  other: Table<Other>,
  on: NoInfer<KeyMatch<Row, Other>>,
): Table<Row> {
  checkNoLooseNames('whereIn', arguments.length - 3);
  return filterBySet(table, other, on, 1);
}

/** The rows whose keys are not in `other`, which may be live. */
export function whereNotIn<Row extends object, Other extends object>(
  table: Table<Row>,
  other: Table<Other>,
  on: NoInfer<KeyMatch<Row, Other>>,
): Table<Row> {
  checkNoLooseNames('whereNotIn', arguments.length - 3);
  return filterBySet(table, other, on, 0);
}
