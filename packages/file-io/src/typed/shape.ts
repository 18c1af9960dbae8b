import { type ColumnType, Decimal, TickframeError } from '@tickframe/values';
import { describeValue } from '@tickframe/values/internal';
import { MAX_COLUMNS, MAX_NESTING } from '../errors.js';
import { jsonText } from './json-text.js';
import { type Kind, kindOf, refusal } from './value-kinds.js';

/** The widest decimal that other programs read exactly. */
const MAX_PRECISION = 38;
/**
 * A struct has a cell for every field of every row, so objects keyed by id would take the square of their number. It may
 * have this many cells for each row, and this many more for each value that is really there.
 */
const CELLS_PER_ROW = 64;
const CELLS_PER_VALUE = 16;
const LONE_SURROGATE = /\p{Surrogate}/u;

/** The type that a column, or a part of its lists and objects, has in a file. It is learned from the values. */
export class Shape {
  /** A list has `element`, a map `key` and `value`, and a struct its fields. */
  readonly children = new Map<string, Shape>();
  scale = 0;
  private wholeDigits = 1;
  private seen: Kind | undefined;
  private hasFraction = false;
  /** How many values it has observed, other than null. */
  private count = 0;
  /** How many elements its lists, or entries its maps, have had. */
  private elements = 0;
  /** Once it is JSON, what checks that the parts of its values are plain data. */
  private parts: Shape | undefined;
  private readonly isDeclared: boolean;

  constructor(
    type: ColumnType = 'object',
    elementType?: ColumnType,
    private readonly depth = 0,
  ) {
    if (depth > MAX_NESTING) {
      throw new TickframeError('LIMIT_EXCEEDED', `a value refers to itself or is nested more than ${MAX_NESTING} deep`);
    }
    this.seen = type === 'object' ? undefined : type;
    this.isDeclared = type !== 'object';
    if (type === 'list') this.children.set('element', new Shape(elementType, undefined, depth + 1));
  }

  /** Where there was no value, or decimals are too wide, it is text. So is JSON. */
  get kind(): Exclude<Kind, 'json'> {
    return this.seen === undefined || this.seen === 'json' || this.precision > MAX_PRECISION ? 'string' : this.seen;
  }

  get precision(): number {
    return this.wholeDigits + this.scale;
  }

  /** The type of the values or their elements, where a reader would not arrive at it alone. */
  get hint(): ColumnType | undefined {
    if (this.seen === 'list') return this.child('element').hint;
    return this.seen === 'timestampNs' || this.precision > MAX_PRECISION ? (this.seen as ColumnType) : undefined;
  }

  observe(value: unknown): void {
    if (value === null || value === undefined) return;
    this.count++;
    if (!this.isDeclared) this.observeKind(value);
    if (this.seen === 'json') {
      this.checkParts(value);
    } else if (this.seen === 'decimal') {
      const [whole, fraction = ''] = (value as string).replace('-', '').split('.');
      this.wholeDigits = Math.max(this.wholeDigits, whole.length);
      this.scale = Math.max(this.scale, fraction.length);
    } else if (this.seen === 'list') {
      const element = this.child('element');
      for (const item of value as Iterable<unknown>) {
        this.elements++;
        element.observe(item);
      }
    } else if (this.seen === 'map') {
      const [keys, items] = [this.child('key'), this.child('value')];
      for (const [key, item] of value as Map<unknown, unknown>) {
        if (key === null || key === undefined) throw refusal('a Map has a null key');
        this.elements++;
        keys.observe(key);
        items.observe(item);
      }
    } else if (this.seen === 'struct') {
      for (const [name, item] of Object.entries(value)) this.child(name).observe(item);
      if (this.children.size > MAX_COLUMNS) this.becomeJson();
    }
  }

  /**
   * Call it once all values are observed. It makes JSON of the structs that have no fields, or far more cells than values.
   * `rows` is how many places the file has for this shape, nulls included. Gives the cells and values at and below it.
   */
  settle(rows: number): { cells: number; values: number } {
    let cells = 0;
    let values = this.count;
    for (const child of this.children.values()) {
      // Parquet has a place for each element, and one for each list that has none.
      const below = child.settle(this.seen === 'struct' ? rows : Math.max(rows, this.elements));
      cells += below.cells;
      values += below.values;
    }
    const isSparse = cells > CELLS_PER_ROW * rows + CELLS_PER_VALUE * values;
    if (this.seen === 'struct' && (this.children.size === 0 || isSparse)) this.becomeJson();
    return { cells: this.children.size === 0 ? rows : cells, values };
  }

  /** A value as the writing libraries take it: times and decimals are counts, and a map is a list of pairs. */
  prepare(value: unknown): unknown {
    if (value === null || value === undefined) return null;
    if (this.seen === 'json') return jsonText(value);
    switch (this.kind) {
      case 'string':
        if (LONE_SURROGATE.test(value as string)) throw refusal(`UTF-8 cannot hold the text ${describeValue(value)}`);
        return value;
      case 'bool':
        return Boolean(value);
      case 'int64':
        return BigInt(value as number);
      case 'timestamp':
        return Number(value);
      case 'decimal': {
        const { units, scale } = Decimal.from(value as string);
        return units * 10n ** BigInt(this.scale - scale);
      }
      case 'list':
        return Array.from(value as Iterable<unknown>, (item) => this.child('element').prepare(item));
      case 'map':
        return Array.from(value as Map<unknown, unknown>, ([key, item]) => [
          this.child('key').prepare(key),
          this.child('value').prepare(item),
        ]);
      case 'struct':
        return Object.fromEntries(
          Array.from(this.children, ([name, child]) => [
            name,
            Object.hasOwn(value, name) ? child.prepare((value as Record<string, unknown>)[name]) : null,
          ]),
        );
      default:
        return value;
    }
  }

  /** Whole numbers may stand beside bigints, as they do in JSON. */
  private observeKind(value: unknown): void {
    const kind = kindOf(value);
    const { seen = kind } = this;
    if (kind === 'float64' && !Number.isSafeInteger(value)) this.hasFraction = true;
    const areWhole = !this.hasFraction && [kind, seen].every((each) => each === 'int64' || each === 'float64');
    if (kind === seen || areWhole) this.seen = kind === seen ? kind : 'int64';
    else if (seen !== 'json') this.becomeJson();
  }

  private becomeJson(): void {
    this.seen = 'json';
    this.children.clear();
  }

  /** What is refused elsewhere is refused in JSON too, wherever it comes in the column. */
  private checkParts(value: unknown): void {
    const kind = kindOf(value);
    if (kind !== 'list' && kind !== 'map' && kind !== 'struct') return;
    const parts = (this.parts ??= new Shape('object', undefined, this.depth + 1));
    parts.seen = 'json';
    const items = kind === 'map' ? [...(value as Map<unknown, unknown>)].flat() : Object.values(value as object);
    for (const item of items) parts.observe(item);
  }

  private child(name: string): Shape {
    let child = this.children.get(name);
    if (child === undefined) this.children.set(name, (child = new Shape('object', undefined, this.depth + 1)));
    return child;
  }
}
