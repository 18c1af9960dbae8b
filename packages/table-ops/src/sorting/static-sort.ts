import { chunkSize, type WritableChunk } from '@tickframe/chunk';
import { type ColumnReader, type ColumnSource, ComputedColumn, RedirectedColumn } from '@tickframe/column-source';
import { type ReadonlyRowSet, type RowSequence, RowSet } from '@tickframe/rowset';
import { keyColumnAt, StaticNode, type TableNode } from '@tickframe/table/internal';
import { selectionPays, selectRange } from './select-range.js';
import { type SortColumn, sortedPositions } from './sort-columns.js';

/** After this many selections, a sort of everything is likely to cost less than those to come. */
const MAX_WINDOWS = 3;
/** A read of a few rows is likely to be followed by one of their neighbours. */
const MARGIN = 128;

/** The source's key for each position of a sort. It selects the positions that are asked for, until that stops paying. */
class SortedKeysColumn extends ComputedColumn<number> {
  readonly type = 'float64';
  /** Set once everything is sorted. */
  all: ColumnSource | null = null;
  private windows: { readonly start: number; readonly keys: Float64Array }[] = [];

  constructor(
    private readonly rows: ReadonlyRowSet,
    private readonly by: readonly SortColumn[],
  ) {
    super();
  }

  override get canThrow(): boolean {
    return false;
  }

  sortAll(): void {
    this.all ??= keyColumnAt(this.rows, sortedPositions(this.rows, this.by));
    this.windows = [];
  }

  /** Makes the positions from `start` up to `end` ready to read. */
  cover(start: number, end: number): void {
    if (this.all !== null || start >= end || this.windowOver(start, end) !== undefined) return;
    const { size } = this.rows;
    const [from, to] = [Math.max(0, start - MARGIN), Math.min(size, end + MARGIN)];
    if (this.windows.length === MAX_WINDOWS || !selectionPays(end - start, size)) this.sortAll();
    else this.windows.push({ start: from, keys: selectRange(this.rows, this.by, from, to) });
  }

  override reader(): ColumnReader {
    const selected = super.reader();
    let whole: ColumnReader | undefined;
    return {
      getChunk: (keys) => {
        if (this.all === null) this.prepareFor(keys);
        return (this.all === null ? selected : (whole ??= this.all.reader())).getChunk(keys);
      },
      close: () => [selected, whole].forEach((reader) => reader?.close()),
    };
  }

  protected compute(positions: RowSequence, _previous: boolean, { float64: out, size }: WritableChunk): void {
    if (size === 0) return;
    const { start, keys } = this.windowOver(...boundsOf(positions))!;
    for (let i = 0; i < size; i++) out[i] = keys[positions.at(i) - start];
  }

  private prepareFor(positions: RowSequence): void {
    const [start, end] = boundsOf(positions);
    // A full chunk that nobody announced is the start of a scan.
    const isScan = positions.size >= chunkSize() && this.windowOver(start, end) === undefined;
    if (isScan || end > this.rows.size) this.sortAll();
    else this.cover(start, end);
  }

  private windowOver(start: number, end: number): (typeof this.windows)[number] | undefined {
    return this.windows.find((window) => window.start <= start && end <= window.start + window.keys.length);
  }
}

function boundsOf(positions: RowSequence): [start: number, end: number] {
  const { rangeFirst, size } = positions;
  if (rangeFirst >= 0) return [rangeFirst, rangeFirst + size];
  let [least, greatest] = [Infinity, -Infinity];
  for (let i = 0, { keys } = positions; i < size; i++) {
    least = Math.min(least, keys[i]);
    greatest = Math.max(greatest, keys[i]);
  }
  return [least, greatest + 1];
}

/** A sorted static table. It orders no more rows than are read, so a limit below it selects. */
export class StaticSortNode extends StaticNode {
  private readonly sourceKeys: SortedKeysColumn;

  constructor(
    readonly source: TableNode,
    readonly by: readonly SortColumn[],
  ) {
    const sourceKeys = new SortedKeysColumn(source.rows, by);
    super(RowSet.flat(source.rows.size), redirectedColumns(source, sourceKeys), 'sort');
    this.sourceKeys = sourceKeys;
    // An error must come at the call, not at some later read.
    if (by.some(({ column }) => column.canThrow) || !selectionPays(1, this.rows.size)) sourceKeys.sortAll();
  }

  get isSorted(): boolean {
    return this.sourceKeys.all !== null;
  }

  /** Says that the positions from `start` up to `end` are about to be read. */
  expect(start: number, end: number): void {
    this.sourceKeys.cover(start, end);
  }
}

export function redirectedColumns(source: TableNode, sourceKeys: ColumnSource): [string, ColumnSource][] {
  return [...source.columns].map(([name, column]) => [name, new RedirectedColumn(column, sourceKeys)]);
}
