import { invalidArgument } from '@tickframe/table/internal';
import { Decimal, TickframeError } from '@tickframe/values';
import { describeValue, isDate, isSet } from '@tickframe/values/internal';
import { exprs } from './is-expr.js';
import { MAX_FORMULA_NESTING } from './syntax/limits.js';

/** An `Expr` as plain data, which survives JSON and structured cloning. */
export interface ExprData {
  readonly version: 1;
  readonly parts: readonly string[];
  readonly values: readonly BoundData[];
}

export type BoundData =
  | null
  | boolean
  | number
  | string
  | readonly BoundData[]
  | { readonly type: 'number' | 'bigint' | 'decimal' | 'date'; readonly text: string }
  | ExprData;

/** A formula with values bound into it. Only `parts` is ever parsed; a value stands between each two of them. */
export class Expr {
  private constructor(
    readonly parts: readonly string[],
    readonly values: readonly unknown[],
  ) {
    exprs.add(this);
  }

  /** What the `expr` tag calls. Lists and Dates are copied, so that the caller may go on to change them. */
  static of(parts: readonly string[], values: readonly unknown[]): Expr {
    if (!isTemplate(parts, values)) {
      throw invalidArgument('An expr', 'a template, as in expr`Sym == ${text}`', parts);
    }
    return new Expr([...parts], values.map(copied));
  }

  /** The column of this name, whatever characters it has. */
  static column(name: string): Expr {
    if (typeof name !== 'string') throw invalidArgument('A column name', 'a string', name);
    return new Expr([`\`${name.replace(/[`\\]/g, '\\$&')}\``], []);
  }

  /** The reverse of `toJSON`. The data is checked, so it may come from anywhere. */
  static fromJSON(data: unknown): Expr {
    const value = fromData(data, 0);
    if (value instanceof Expr) return value;
    throw malformed();
  }

  /** Throws when a bound value is an object, whose identity cannot travel. */
  toJSON(): ExprData {
    return toData(this, 0) as ExprData;
  }

  /** For display: long values are cut short. */
  toString(): string {
    const show = (value: unknown): string => (value instanceof Expr ? `(${value})` : describeValue(value));
    return this.parts.map((part, i) => (i === 0 ? part : show(this.values[i - 1]) + part)).join('');
  }
}

/** Binds values into a formula, so that they are never parsed: ``expr`Sym == ${text}` ``. */
export function expr(parts: TemplateStringsArray, ...values: unknown[]): Expr {
  return Expr.of(parts, values);
}

function isTemplate(parts: unknown, values: unknown): boolean {
  const isText = Array.isArray(parts) && parts.every((part) => typeof part === 'string');
  return isText && Array.isArray(values) && parts.length === values.length + 1;
}

function copied(value: unknown): unknown {
  const copyItem = (item: unknown): unknown => (isDate(item) ? new Date(item) : (item ?? null));
  const isTypedArray = ArrayBuffer.isView(value) && !(value instanceof DataView);
  const isList = Array.isArray(value) || isSet(value) || isTypedArray;
  return isList ? Array.from(value as Iterable<unknown>, copyItem) : copyItem(value);
}

function toData(value: unknown, depth: number): BoundData {
  checkDepth(depth);
  const all = (items: readonly unknown[]): BoundData[] => items.map((item) => toData(item, depth + 1));
  if (value instanceof Expr) return { version: 1, parts: [...value.parts], values: all(value.values) };
  if (Array.isArray(value)) return all(value);
  if (isDate(value)) return { type: 'date', text: String(value.getTime()) };
  if (value instanceof Decimal) return { type: 'decimal', text: String(value) };
  if (typeof value === 'bigint') return { type: 'bigint', text: String(value) };
  if (Object.is(value, -0)) return { type: 'number', text: '-0' };
  if (typeof value === 'number') return Number.isFinite(value) ? value : { type: 'number', text: String(value) };
  if (value === null || typeof value === 'string' || typeof value === 'boolean') return value;
  throw new TickframeError('UNSUPPORTED', `An expr that binds ${describeValue(value)} cannot become plain data`);
}

function fromData(data: unknown, depth: number): unknown {
  checkDepth(depth);
  const all = (items: unknown[]): unknown[] => items.map((item) => fromData(item, depth + 1));
  if (data === null || ['string', 'number', 'boolean'].includes(typeof data)) return data;
  if (Array.isArray(data)) return all(data);
  const { version, parts, values, type, text } = (data ?? {}) as Record<string, unknown>;
  if (version === 1 && isTemplate(parts, values)) return Expr.of(parts as string[], all(values as unknown[]));
  if (typeof text !== 'string') throw malformed();
  if (type === 'number' && /^(NaN|-?Infinity|-0)$/.test(text)) return Number(text);
  if (type === 'decimal' && /^-?\d+(\.\d+)?$/.test(text)) return Decimal.from(text);
  if (type === 'bigint' && /^-?\d+$/.test(text)) return BigInt(text);
  if (type === 'date' && /^-?\d+$/.test(text) && Math.abs(Number(text)) <= 8.64e15) return new Date(Number(text));
  throw malformed();
}

function checkDepth(depth: number): void {
  // The deepest expr may still hold a list of values.
  if (depth > MAX_FORMULA_NESTING + 2) {
    throw new TickframeError('LIMIT_EXCEEDED', `A formula may nest ${MAX_FORMULA_NESTING} deep`);
  }
}

function malformed(): TickframeError {
  return new TickframeError('MALFORMED_INPUT', 'This is not the data of an expr in version 1 of the format');
}
