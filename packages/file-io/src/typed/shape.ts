import { type ColumnType, Decimal, TickframeError, typeOfValue } from '@tickframe/values';
import { describeValue, fitsInt64 } from '@tickframe/values/internal';
import { MAX_COLUMNS, MAX_NESTING } from '../errors.js';

type Kind = Exclude<ColumnType, 'object'> | 'binary' | 'struct' | 'map';

/** The widest decimal that other programs read exactly. */
const MAX_PRECISION = 38;
const LONE_SURROGATE = /\p{Surrogate}/u;

/** The type that a column, or a part of its lists and objects, has in a file. It is learned from the values. */
export class Shape {
  /** A list has `element`, a map `key` and `value`, and a struct its fields. */
  readonly children = new Map<string, Shape>();
  scale = 0;
  private wholeDigits = 1;
  private seen: Kind | undefined;
  private hasFraction = false;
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

  /** Where there was no value, or decimals are too wide, it is text. */
  get kind(): Kind {
    return this.seen === undefined || this.precision > MAX_PRECISION ? 'string' : this.seen;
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
    if (!this.isDeclared) this.observeKind(value);
    if (this.seen === 'decimal') {
      const [whole, fraction = ''] = (value as string).replace('-', '').split('.');
      this.wholeDigits = Math.max(this.wholeDigits, whole.length);
      this.scale = Math.max(this.scale, fraction.length);
    } else if (this.seen === 'list') {
      const element = this.child('element');
      for (const item of value as Iterable<unknown>) element.observe(item);
    } else if (this.seen === 'map') {
      const [keys, items] = [this.child('key'), this.child('value')];
      for (const [key, item] of value as Map<unknown, unknown>) {
        if (key === null || key === undefined) throw refusal('a Map has a null key');
        keys.observe(key);
        items.observe(item);
      }
    } else if (this.seen === 'struct') {
      for (const [name, item] of Object.entries(value)) this.child(name).observe(item);
    }
  }

  /** A value as the writing libraries take it: times and decimals are counts, and a map is a list of pairs. */
  prepare(value: unknown): unknown {
    if (value === null || value === undefined) return null;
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
        if (this.children.size === 0) throw refusal('its objects have no fields');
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
    if (kind !== seen && !areWhole) throw refusal(`it mixes ${seen} and ${kind} values`);
    this.seen = kind === seen ? kind : 'int64';
  }

  private child(name: string): Shape {
    let child = this.children.get(name);
    if (child === undefined) this.children.set(name, (child = new Shape('object', undefined, this.depth + 1)));
    if (this.children.size > MAX_COLUMNS) {
      throw new TickframeError('LIMIT_EXCEEDED', `its objects have more than ${MAX_COLUMNS} different fields`);
    }
    return child;
  }
}

function kindOf(value: unknown): Kind {
  const type = typeOfValue(value);
  if (type === 'int64' && !fitsInt64(value as bigint)) throw refusal(`${value} has more than 64 bits`);
  if (type === 'timestamp' && Number.isNaN(Number(value))) throw refusal('it holds an invalid Date');
  if (type !== 'object') return type;
  if (value instanceof Uint8Array) return 'binary';
  if (value instanceof Map) return 'map';
  if (ArrayBuffer.isView(value) && !(value instanceof DataView)) return 'list';
  const prototype = Object.getPrototypeOf(value) as object | null;
  if (prototype === null || prototype === Object.prototype) return 'struct';
  throw refusal(`it holds a ${prototype.constructor.name}, which is not plain data`);
}

function refusal(problem: string): TickframeError {
  return new TickframeError('UNSUPPORTED', problem);
}
