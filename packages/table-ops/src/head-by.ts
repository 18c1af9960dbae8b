import { ChunkBuffer, chunkSize } from '@tickframe/chunk';
import { grown } from '@tickframe/chunk/internal';
import { KeyReader, KeyWatcher, RowsByKey } from '@tickframe/grouping/internal';
import { RandomBuilder, type RowSequence, SequentialBuilder } from '@tickframe/rowset';
import type { ColumnName, Table } from '@tickframe/table';
import { derive, NAMES_USAGE, namesOf, type TableNode, wholeNumber } from '@tickframe/table/internal';
import { checkArguments } from '@tickframe/values/internal';
import { FilterNode } from './filter-node.js';
import { flagEnds } from './group-ends.js';
import { limited } from './sorting/leaders.js';
import { sortedEnds } from './sorting/sorted-ends.js';
import { StaticSortNode } from './sorting/static-sort.js';

/** Costs the rows that enter and leave, however large `n` or the groups are. */
class GroupEndsNode extends FilterNode {
  private readonly flags = this.own(new ChunkBuffer());
  /** Null for a static table, which keeps only its rows. */
  private readonly live: { keys: KeyReader; watcher: KeyWatcher; groups: RowsByKey } | null = null;
  /** By slot: the key of the innermost row that is kept. */
  private bounds = new Float64Array(0);
  private readonly isHead: boolean;

  constructor(
    source: TableNode,
    name: 'headBy' | 'tailBy',
    private readonly n: number,
    names: readonly string[],
  ) {
    const inheritsChanges = source.changes === 'blink' || (source.changes === 'append' && name === 'headBy');
    super(source, { name, changes: inheritsChanges ? source.changes : 'any', parents: [source] });
    this.isHead = name === 'headBy';
    const keys = KeyReader.of(source, names);
    const slots = keys.assignOnce(source.rows);
    const { slotLimit } = keys.index;
    if (this.graph !== null) {
      const watcher = this.own(new KeyWatcher(source, names));
      this.live = { keys: this.own(keys), watcher, groups: new RowsByKey(keys, source, slots) };
      for (let slot = slotLimit - 1; slot >= 0; slot--) this.setBound(slot);
    }
    const flags = flagEnds(slots, slotLimit, n, this.isHead);
    const builder = new SequentialBuilder();
    source.rows.forEachSequence(chunkSize(), (rows, position) =>
      builder.appendSequence(rows, flags.subarray(position)),
    );
    this.rows.resetTo(builder.build());
  }

  protected run(): void {
    const { keys, watcher, groups } = this.live!;
    const update = this.source.update!;
    const change = watcher.changeOf(update);
    // How many rows entered or left each slot. No row has moved by more positions than that.
    const turnover = new Map<number, number>();
    groups.apply(change, (event, slot) => turnover.set(slot, (turnover.get(slot) ?? 0) + Number(event !== 'move')));
    const doubtful = new RandomBuilder();
    for (const [slot, count] of turnover) {
      const size = groups.sizeOf(slot);
      const edge = this.isHead ? this.n : size - this.n;
      for (let at = Math.max(0, edge - count); at < Math.min(size, edge + count); at++)
        doubtful.add(groups.at(slot, at));
      if (size === 0) keys.index.release(slot);
      else this.setBound(slot);
    }
    this.refilter(update, doubtful.build().addAll(change.rekeyed));
  }

  protected appendPassing(keys: RowSequence, passed: SequentialBuilder): void {
    const flags = this.flags.ints(keys.size);
    const { bounds, isHead } = this;
    const slots = this.live!.keys.find(keys);
    for (let i = 0; i < keys.size; i++)
      flags[i] = Number(isHead ? keys.at(i) <= bounds[slots[i]] : keys.at(i) >= bounds[slots[i]]);
    passed.appendSequence(keys, flags);
  }

  private setBound(slot: number): void {
    const { groups } = this.live!;
    const size = groups.sizeOf(slot);
    const kept = Math.min(this.n, size);
    this.bounds = grown(this.bounds, slot + 1);
    this.bounds[slot] = kept === 0 ? NaN : groups.at(slot, this.isHead ? kept - 1 : size - kept);
  }
}

function groupEnds<Row extends object>(
  table: Table<Row>,
  name: 'headBy' | 'tailBy',
  n: number,
  keys: readonly string[],
): Table<Row> {
  const build = (source: TableNode): TableNode => {
    const count = wholeNumber(n, 'The row count');
    const names = namesOf(keys, 'the keys');
    if (source instanceof StaticSortNode && !source.isSorted) return sortedEnds(source, name, count, names);
    const end = name === 'headBy' ? 'front' : 'back';
    return new GroupEndsNode(limited(source, { count, end, keys: names }), name, count, names);
  };
  return derive(table, build, false);
}

/** The first `n` rows of each key, in source order. */
export function headBy<Row extends object>(
  table: Table<Row>,
  n: number,
  keys: readonly ColumnName<NoInfer<Row>>[],
): Table<Row> {
  checkArguments('headBy', arguments, 3, NAMES_USAGE);
  return groupEnds(table, 'headBy', n, keys);
}

/** The last `n` rows of each key, in source order. */
export function tailBy<Row extends object>(
  table: Table<Row>,
  n: number,
  keys: readonly ColumnName<NoInfer<Row>>[],
): Table<Row> {
  checkArguments('tailBy', arguments, 3, NAMES_USAGE);
  return groupEnds(table, 'tailBy', n, keys);
}
