import { ChunkBuffer, chunkSize } from '@tickframe/chunk';
import { countTo, grown, translate } from '@tickframe/chunk/internal';
import type { ColumnReader } from '@tickframe/column-source';
import { KeyReader, KeyWatcher, RowsByKey, TouchedSlots } from '@tickframe/grouping/internal';
import type { ReadonlyRowSet, RowSequence, SequentialBuilder } from '@tickframe/rowset';
import { keysAt, keysBefore, modifiesAny, rowSetOf, type TableNode } from '@tickframe/table/internal';
import { FilterNode } from '../filter-node.js';
import type { SortColumn } from './sort-columns.js';
import { BestStandings, writeStandings } from './standings.js';

/** One row in this many is kept in reserve, so a scan of a key is paid for by the rows that left before it. */
const RESERVE_SHARE = 128;
const MIN_RESERVE = 4;

/**
 * For each key, the rows that stand no later than that key's limit. They include its first `needed` rows of the sort. A
 * key's limit moves when its leaders become too few, or far more than were wanted.
 */
export class KeyLeadersNode extends FilterNode {
  private readonly keys: KeyReader;
  private readonly watcher: KeyWatcher;
  private readonly groups: RowsByKey;
  private readonly values: ColumnReader;
  private readonly touched = new TouchedSlots();
  private readonly standingBuffer = this.own(new ChunkBuffer());
  private readonly flags = this.own(new ChunkBuffer());
  /** By slot: its limit, how many leaders it has, and how many the limit gave when it last moved. */
  private limits = new Float64Array(0);
  private counts = new Int32Array(0);
  private chosen = new Int32Array(0);

  constructor(
    source: TableNode,
    private readonly by: SortColumn,
    keyNames: readonly string[],
    private readonly needed: number,
  ) {
    super(source, { name: 'sort leaders', changes: 'any' });
    this.keys = this.own(KeyReader.of(source, keyNames));
    this.watcher = this.own(new KeyWatcher(source, keyNames));
    this.values = this.own(by.column.readerAs('words'));
    const slots = this.keys.assignAll(source.rows);
    this.groups = new RowsByKey(this.keys, source, slots);
    this.grow();
    this.rows.resetTo(this.choose(countTo(this.keys.index.slotLimit), source.rows, slots));
  }

  protected run(): void {
    const { rows, touched, groups } = this;
    const update = this.source.update!;
    const change = this.watcher.changeOf(update);
    groups.apply(change, (_event, slot) => {
      touched.grow(slot + 1);
      touched.add(slot);
    });
    this.grow();
    const doubtful = modifiesAny(update, [this.by.name]) ? update.modified : change.rekeyed;
    this.keys.forEach(update.removed.union(keysBefore(update, doubtful)).retain(rows), true, ({ size }, slots) => {
      for (let i = 0; i < size; i++) this.counts[slots[i]]--;
      touched.addAll(slots, size);
    });
    this.follow(update, () => {
      const inside = this.passing(update.added.union(doubtful));
      const outside = doubtful.difference(inside);
      const moving = touched.slots.slice(0, touched.size).filter((slot) => this.mustMove(slot));
      if (moving.length === 0) return { inside, outside };
      // A key that has too many leaders chooses among those. Only one that has too few looks at all its rows.
      const crowded = groups.unionOf(moving.filter((slot) => !this.isShort(slot)));
      const all = groups.unionOf(moving.filter((slot) => this.isShort(slot)));
      if (crowded.size > 0) all.addAll(rows.difference(outside).addAll(inside).retain(crowded));
      const leaders = this.choose(moving, all, this.keys.findAll(all));
      return { inside: inside.deleteAll(all).addAll(leaders), outside: outside.addAll(all).deleteAll(leaders) };
    });
    for (const slot of touched.slots.subarray(0, touched.size)) if (groups.sizeOf(slot) === 0) this.forget(slot);
    touched.clear();
  }

  /** Also counts the rows that pass as leaders. */
  protected appendPassing(keys: RowSequence, passed: SequentialBuilder): void {
    const { limits, counts, touched } = this;
    const flags = this.flags.ints(keys.size);
    const slots = this.keys.find(keys);
    for (let i = 0, standings = this.standingsOf(keys); i < keys.size; i++) {
      if ((flags[i] = +(standings[i] <= limits[slots[i]])) === 0) continue;
      counts[slots[i]]++;
      touched.add(slots[i]);
    }
    passed.appendSequence(keys, flags);
  }

  /** 0 for a key whose rows are all wanted. */
  private wanted(slot: number): number {
    const size = this.groups.sizeOf(slot);
    const wanted = 2 * this.needed + MIN_RESERVE + Math.floor(size / RESERVE_SHARE);
    return wanted < size ? wanted : 0;
  }

  private isShort(slot: number): boolean {
    return this.counts[slot] < Math.min(this.needed, this.groups.sizeOf(slot));
  }

  private mustMove(slot: number): boolean {
    const wanted = this.wanted(slot) || this.groups.sizeOf(slot);
    return this.isShort(slot) || this.counts[slot] > 2 * Math.max(wanted, this.chosen[slot]);
  }

  /** Sets the limits of some slots anew, and gives their leaders. `rows`, in the slots `found`, include those. */
  private choose(slots: Int32Array, rows: ReadonlyRowSet, found: Int32Array): ReadonlyRowSet {
    const { limits, counts, chosen } = this;
    const best = new BestStandings(slots.length, (place) => this.wanted(slots[place]));
    // For a moment, `chosen` holds each slot's place among `slots`.
    for (let place = 0; place < slots.length; place++) chosen[slots[place]] = place;
    translate(found, chosen, found, found.length);
    rows.forEachSequence(chunkSize(), (keys, position) =>
      best.take(this.standingsOf(keys), found.subarray(position), keys.size),
    );
    for (let place = 0; place < slots.length; place++) {
      limits[slots[place]] = best.limits[place];
      counts[slots[place]] = chosen[slots[place]] = 0;
    }
    const { positions, slots: places } = best.leaders();
    for (let i = 0; i < places.length; i++) chosen[slots[places[i]]] = ++counts[slots[places[i]]];
    return rowSetOf(keysAt(rows, positions));
  }

  private standingsOf(keys: RowSequence): Float64Array {
    const room = this.standingBuffer.take('float64', keys.size).float64;
    return writeStandings(this.values.getChunk(keys), this.by.descending ? -1 : 1, room);
  }

  private grow(): void {
    const { slotLimit } = this.keys.index;
    this.limits = grown(this.limits, slotLimit, Infinity);
    this.counts = grown(this.counts, slotLimit);
    this.chosen = grown(this.chosen, slotLimit);
    this.touched.grow(slotLimit);
  }

  private forget(slot: number): void {
    this.keys.index.release(slot);
    this.limits[slot] = Infinity;
    this.chosen[slot] = 0;
  }
}
