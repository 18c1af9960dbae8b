import { ChunkBuffer } from '@tickframe/chunk';
import { grown } from '@tickframe/chunk/internal';
import { KeyReader, KeyWatcher, RowsByKey, TouchedSlots } from '@tickframe/grouping/internal';
import { type ReadonlyRowSet, type RowSequence, RowSet, type SequentialBuilder } from '@tickframe/rowset';
import type { Changes, ColumnName, Table, TableUpdate } from '@tickframe/table';
import {
  type ColumnPair,
  derive,
  entriesOf,
  invalidArgument,
  keysBefore,
  makeUpdate,
  modifiesAny,
  NAMES_USAGE,
  namesOf,
  nodeOf,
  type PairList,
  sharedKeysOf,
  type TableNode,
} from '@tickframe/table/internal';
import { checkArguments } from '@tickframe/values/internal';
import { FilterNode } from './filter-node.js';

/** Names that both tables have, or each of this table's names with the other's. */
export type KeyMatch<Row, Other> =
  | readonly (ColumnName<Row> & ColumnName<Other>)[]
  | { readonly [Name in ColumnName<Row>]?: ColumnName<Other> }
  | PairList<ColumnName<Row>, ColumnName<Other>>;

class WhereInNode extends FilterNode {
  private readonly words = this.own(new ChunkBuffer());
  private readonly keys: KeyReader;
  private readonly setKeys: KeyReader;
  private readonly names: readonly string[];
  private readonly setNames: readonly string[];
  /** Only where a change to the set must find rows that are already there. */
  private readonly known: { groups: RowsByKey; watcher: KeyWatcher } | null = null;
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
    [this.names, this.setNames] = [pairs.map((pair) => pair.leftName), pairs.map((pair) => pair.rightName)];
    const { index, columns } = sharedKeysOf(pairs);
    [this.keys, this.setKeys] = columns.map((side) => this.own(new KeyReader(side, index)));
    if (set.changes === 'none') {
      this.setKeys.forEach(set.rows, false, () => {});
    } else {
      this.tally(set.rows, false, 1);
      this.takeFlipped();
      this.touched.clear();
      if (source.changes !== 'blink') {
        this.known = {
          groups: new RowsByKey(this.keys, source),
          watcher: this.own(new KeyWatcher(source, this.names)),
        };
      }
    }
    this.rows.resetTo(this.passing(source.rows));
  }

  protected run(): void {
    const { touched, known } = this;
    const update = this.source.update ?? makeUpdate({});
    this.grow();
    if (this.source.update !== null)
      known?.groups.apply(known.watcher.changeOf(update), (event, slot) => event === 'leave' && touched.add(slot));
    if (this.set.update !== null) this.followSet(this.set.update);
    const flipped = this.takeFlipped();
    this.refilter(update, modifiesAny(update, this.names) ? flipped.addAll(update.modified) : flipped);
    for (const slot of touched.slots.subarray(0, touched.size)) {
      if (this.counts[slot] === 0 && !known?.groups.sizeOf(slot)) this.keys.index.release(slot);
    }
    touched.clear();
  }

  protected override passing(candidates: ReadonlyRowSet): RowSet {
    return this.keys.index.inBulk(candidates.size, false, () => super.passing(candidates));
  }

  protected appendPassing(keys: RowSequence, passed: SequentialBuilder): void {
    const { size } = keys;
    const slots = this.keys.find(keys);
    // Against a static set, to have a slot is to be in it.
    if (this.set.changes !== 'none') {
      this.grow();
      for (let i = 0, { isInSet } = this; i < size; i++) if (slots[i] >= 0) slots[i] = isInSet[slots[i]] - 1;
    }
    const words = this.words.ints((size + 31) >> 5);
    markNegative(slots, size, -this.wanted, words);
    passed.appendMasked(keys, words);
  }

  private followSet(update: TableUpdate): void {
    this.tally(update.removed, true, -1);
    this.tally(update.added, false, 1);
    if (!modifiesAny(update, this.setNames)) return;
    this.tally(keysBefore(update, update.modified), true, -1);
    this.tally(update.modified, false, 1);
  }

  private tally(setRows: ReadonlyRowSet, previous: boolean, step: number): void {
    this.setKeys.forEach(setRows, previous, ({ size }, slots) => {
      this.grow();
      this.touched.addAll(slots, size);
      for (let i = 0, { counts } = this; i < size; i++) counts[slots[i]] += step;
    });
  }

  private grow(): void {
    if (this.set.changes === 'none') return;
    const { slotLimit } = this.keys.index;
    this.counts = grown(this.counts, slotLimit);
    this.isInSet = grown(this.isInSet, slotLimit);
    this.touched.grow(slotLimit);
  }

  /** The source's rows whose keys have entered or left the set. */
  private takeFlipped(): RowSet {
    const { touched, isInSet, counts } = this;
    const flipped = touched.slots.subarray(0, touched.size).filter((slot) => isInSet[slot] !== Math.sign(counts[slot]));
    for (let i = 0; i < flipped.length; i++) isInSet[flipped[i]] ^= 1;
    return this.known?.groups.unionOf(flipped) ?? new RowSet();
  }
}

/** Sets a bit for each negative number, or with `flip` of −1 for each of the others. */
function markNegative(numbers: Int32Array, size: number, flip: number, words: Int32Array): void {
  for (let start = 0; start < size; start += 32) {
    const end = Math.min(size, start + 32);
    let bits = 0;
    let i = start;
    for (; i < end - 3; i += 4) {
      const low = (numbers[i] >>> 31) | ((numbers[i | 1] >>> 31) << 1);
      bits |= (low | ((numbers[i | 2] >>> 31) << 2) | ((numbers[i | 3] >>> 31) << 3)) << i;
    }
    for (; i < end; i++) bits |= (numbers[i] >>> 31) << i;
    words[start >> 5] = bits ^ flip;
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
  checkArguments('whereIn', arguments, 3, NAMES_USAGE);
  return filterBySet(table, other, on, 1);
}

/** The rows whose keys are not in `other`, which may be live. */
export function whereNotIn<Row extends object, Other extends object>(
  table: Table<Row>,
  other: Table<Other>,
  on: NoInfer<KeyMatch<Row, Other>>,
): Table<Row> {
  checkArguments('whereNotIn', arguments, 3, NAMES_USAGE);
  return filterBySet(table, other, on, 0);
}
