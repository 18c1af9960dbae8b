import { UnionColumn, type UnionRegion } from '@tickframe/column-source';
import { RowSet, type Shift, ShiftListBuilder } from '@tickframe/rowset';
import type { UpdateGraph } from '@tickframe/update-graph';
import { appendMoves } from '../../key-space/append-moves.js';
import { TableNode } from '../../table-node.js';
import type { Changes } from '../../update.js';
import { MergeInput, spanOf } from './merge-input.js';

/** Room that even an empty live input gets. */
const LEAST_ROOM = 32;

interface Region extends UnionRegion {
  readonly table: TableNode;
}

/** An input's place in a merge. */
export class MergePart {
  readonly input: MergeInput;
  region: Region;
  /** The region at the start of the cycle. */
  before: Region;
  /** The span of the input's keys, as the merge last saw it. */
  span = 0;
  state: 'new' | 'placed' | 'gone' = 'new';

  constructor(
    table: TableNode,
    readonly order: number,
    touched: Set<MergePart>,
  ) {
    this.input = new MergeInput(table, () => touched.add(this));
    this.region = this.before = { first: Infinity, last: -Infinity, offset: 0, table };
  }
}

/**
 * Gives each input a region of the key space, with room to grow, and reads its columns there without a copy. An input
 * that reaches the edge of its region is centred in it again. When one has outgrown it, or the keys have thinned out,
 * all are laid out afresh. Each move buys room in proportion to the rows moved.
 */
export class MergeNode extends TableNode {
  /** In key order, both now and at the start of the cycle. Parts that have gone linger until they are half of them. */
  private parts: MergePart[] = [];
  private readonly touched = new Set<MergePart>();
  private liveParts = 0;
  private nextOrder = 0;
  private totalSpan = 0;
  /** The first key that no region holds. */
  private end = 0;

  /** `models` are tables like the inputs. The first sets the order of the columns. */
  constructor(models: readonly TableNode[], changes: Changes, graph?: UpdateGraph | null) {
    super({ name: 'merge', changes, graph: graph ?? models.find((model) => model.graph !== null)?.graph ?? undefined });
    const regionOf = (key: number, previous: boolean): Region | undefined => this.regionOf(key, previous);
    for (const [name, { type, elementType }] of models[0].columns) {
      const isShared = models.every(({ columns }) => columns.get(name)?.elementType === elementType);
      this.addColumn(
        name,
        new UnionColumn(type, regionOf, ({ table }) => table.column(name), isShared ? elementType : undefined),
      );
    }
  }

  /** Puts a table with the same columns at the end. Its rows show after the next `load` or `run`. */
  attach(table: TableNode): MergePart {
    table.settle();
    if (table.error !== null) throw table.error;
    const part = new MergePart(table, this.nextOrder++, this.touched);
    try {
      this.addParent(part.input);
    } finally {
      part.input.release();
    }
    this.parts.push(part);
    this.touched.add(part);
    this.liveParts++;
    return part;
  }

  /** Shows the rows of the first inputs. */
  load(): this {
    this.place();
    for (const { input, region } of this.touched) this.rows.addAll(input.table.rows.shift(region.offset));
    this.settleRegions();
    return this;
  }

  override endCycle(): void {
    super.endCycle();
    this.settleRegions();
  }

  /** For a subclass to call in `run`, before this class's. */
  protected detach(part: MergePart): void {
    part.state = 'gone';
    this.touched.add(part);
    this.liveParts--;
    this.removeParent(part.input);
  }

  protected run(): void {
    const { rows } = this;
    this.place();
    const parts = [...this.touched].sort((a, b) => a.order - b.order);
    const [removed, added, modified] = [new RowSet(), new RowSet(), new RowSet()];
    const modifiedColumns = new Set<string>();
    for (const { input, state, before, region } of parts) {
      const { change } = input;
      if (state === 'new') {
        added.addAll(input.table.rows.shift(region.offset));
      } else if (state === 'gone') {
        if (before.first <= before.last) removed.addAll(rows.between(before.first, before.last));
      } else if (change !== null) {
        removed.addAll(change.removed.shift(before.offset));
        added.addAll(change.added.shift(region.offset));
        modified.addAll(change.modified.shift(region.offset));
        for (const name of change.modifiedColumns) modifiedColumns.add(name);
      }
    }
    rows.deleteAll(removed);
    const builder = new ShiftListBuilder();
    for (const { input, state, before, region } of parts) {
      if (state !== 'placed') continue;
      const whole = { first: before.first, last: before.last, delta: region.offset - before.offset };
      appendMoves(builder, rows, whole, offsetBy(input.change?.shifts ?? [], before.offset));
    }
    const shifts = builder.build();
    shifts.apply(rows).addAll(added);
    this.rowsChanged({ removed, shifts, added });
    this.publish({ removed, shifts, added, modified, modifiedColumns });
  }

  /** Finds a region for each touched part. Any other part that this moves is touched too. */
  private place(): void {
    let isCrowded = false;
    for (const part of this.touched) {
      const span = part.state === 'gone' ? 0 : spanOf(part.input.table.rows);
      this.totalSpan += span - part.span;
      part.span = span;
    }
    for (const part of this.touched) if (part.state === 'placed' && !this.refit(part)) isCrowded = true;
    for (const part of this.touched) if (part.state === 'new') this.append(part);
    if (!isCrowded && this.end <= 5 * this.totalSpan + 2 * LEAST_ROOM * this.liveParts) return;
    this.end = 0;
    for (const part of this.parts) {
      this.append(part);
      this.touched.add(part);
    }
  }

  /** Fits a part to its own region, which only the last one may extend. False if there is too little room. */
  private refit(part: MergePart): boolean {
    const { table } = part.input;
    const { first, last, offset } = part.before;
    const { rows } = table;
    if (rows.size === 0 || (rows.first! + offset >= first && rows.last! + offset <= last)) {
      if (table !== part.before.table) part.region = { first, last, offset, table };
    } else if (
      part === this.parts.at(-1) &&
      rows.first! + offset >= first &&
      rows.last! + offset < last + 2 * part.span
    ) {
      this.end = rows.last! + offset + LEAST_ROOM;
      part.region = { first, last: this.end - 1, offset, table };
    } else if (1.5 * part.span <= last - first + 1) {
      part.region = centred(part, first, last - first + 1);
    } else {
      return false;
    }
    return true;
  }

  /** A share of the whole as extra room keeps a small input that grows from moving a large one again and again. */
  private append(part: MergePart): void {
    const isFixed = part.state === 'gone' || part.input.table.changes === 'none';
    const room = isFixed ? 0 : part.span + Math.floor(this.totalSpan / (2 * this.liveParts)) + LEAST_ROOM;
    part.region = centred(part, this.end, part.span + room);
    this.end += part.span + room;
  }

  private settleRegions(): void {
    for (const part of this.touched) {
      part.before = part.region;
      part.input.change = null;
      if (part.state === 'new') part.state = 'placed';
    }
    this.touched.clear();
    if (this.parts.length > 2 * this.liveParts) this.parts = this.parts.filter(({ state }) => state !== 'gone');
  }

  private regionOf(key: number, previous: boolean): Region | undefined {
    const { parts } = this;
    for (let low = 0, high = parts.length; low < high;) {
      const middle = (low + high) >>> 1;
      const region = previous ? parts[middle].before : parts[middle].region;
      if (key < region.first) high = middle;
      else if (key > region.last) low = middle + 1;
      else return region;
    }
    return undefined;
  }
}

function centred({ input: { table }, span }: MergePart, first: number, width: number): Region {
  const offset = first + Math.floor((width - span) / 2) - (table.rows.first ?? 0);
  return { first, last: first + width - 1, offset, table };
}

function* offsetBy(shifts: Iterable<Shift>, offset: number): Iterable<Shift> {
  for (const { first, last, delta } of shifts) yield { first: first + offset, last: last + offset, delta };
}
