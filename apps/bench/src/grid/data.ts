import type { TypedColumn, TypedColumns } from '../peers/duckdb.js';
import { ROWS, seededRandom } from '../trades.js';

type Value = TypedColumn['values'][number];
type Type = TypedColumn['type'];

/** A whole number from 0 up to `limit`. */
type Below = (limit: number) => number;

export interface KeyKind {
  /** How many distinct keys there are. */
  readonly count: number;
  /** For each column of the key, its type and its value in the nth key. */
  readonly parts: readonly (readonly [Type, (n: number) => Value])[];
}

const [EPOCH, MINUTE, DAY] = [1.7e12, 60_000, 86_400_000];
const scattered = (n: number): number => Math.imul(n + 1, 0x9e3779b1);
const hex = (n: number): string => (scattered(n) >>> 0).toString(16).padStart(8, '0');

export const KEY_KINDS: Readonly<Record<string, KeyKind>> = {
  fewInts: { count: 100, parts: [['int32', (n) => n]] },
  manyInts: { count: 500_000, parts: [['int32', scattered]] },
  int64Key: { count: 100_000, parts: [['int64', (n) => (BigInt(scattered(n)) << 28n) + BigInt(n)]] },
  timeKey: { count: 100_000, parts: [['timestamp', (n) => EPOCH + n * MINUTE]] },
  decimalKey: { count: 10_000, parts: [['decimal', (n) => (n / 4).toFixed(2)]] },
  fewTexts: { count: 1000, parts: [['string', (n) => `S${n}`]] },
  manyTexts: { count: 500_000, parts: [['string', (n) => `${hex(n)}-${hex(n + 7)}-${hex(n * 3)}`]] },
  triple: {
    count: 200_000,
    parts: [
      ['string', (n) => `S${n % 200}`],
      ['int32', (n) => Math.floor(n / 200) % 20],
      ['timestamp', (n) => EPOCH + Math.floor(n / 4000) * DAY],
    ],
  },
};

export const VALUE_KINDS = {
  int32: (below: Below) => below(1e4),
  int64: (below: Below) => BigInt(below(1e9)),
  float64: (below: Below) => (below(20) === 0 ? null : below(1e7) / 1000),
  decimal: (below: Below) => (below(1e7) / 100).toFixed(2),
} satisfies Partial<Record<Type, (below: Below) => Value>>;

export function keyNames({ parts }: KeyKind): string[] {
  return parts.map((_, i) => `K${i}`);
}

/** `facts` has random keys and a value V. `every` has each key once, and `half` every other key, with a weight W. */
export function keyedTables(kind: KeyKind): Record<'facts' | 'every' | 'half', TypedColumns> {
  const { count, parts } = kind;
  const below = seededBelow();
  const keyColumns = (size: number, keyAt: (row: number) => number): TypedColumns => {
    const keys = Array.from({ length: size }, (_, row) => keyAt(row));
    return Object.fromEntries(
      keyNames(kind).map((name, i) => [name, { type: parts[i][0], values: keys.map((n) => parts[i][1](n)) }]),
    );
  };
  const weighted = (size: number, keyAt: (row: number) => number): TypedColumns => ({
    ...keyColumns(size, keyAt),
    W: column('float64', () => below(1e9) / 1e9, size),
  });
  return {
    facts: {
      ...commonColumns(below),
      V: column('float64', () => below(1e8) / 1000),
      ...keyColumns(ROWS, () => below(count)),
    },
    // A prime stride visits every key, out of order.
    every: weighted(count, (row) => (row * 7919) % count),
    half: weighted(count / 2, (row) => 2 * row),
  };
}

/** X is a number of this type. */
export function valuedTables(type: keyof typeof VALUE_KINDS): Record<'facts', TypedColumns> {
  const below = seededBelow();
  return { facts: { ...commonColumns(below), X: column(type, () => VALUE_KINDS[type](below)) } };
}

/** H is one of 20 texts, S a text that no other row has, and T a time within about a year. */
export function textAndTimeTables(): Record<'facts', TypedColumns> {
  const below = seededBelow();
  return {
    facts: {
      ...commonColumns(below),
      H: column('string', () => `H${below(20)}`),
      S: column('string', (row) => `Ref ${hex(row).toUpperCase()} ${row}`),
      T: column('timestamp', () => EPOCH + below(3e10)),
    },
  };
}

function commonColumns(below: Below): TypedColumns {
  return {
    Id: column('int32', (row) => row),
    U: column('int32', () => below(1000)),
    G: column('string', () => `G${below(500)}`),
  };
}

function column(type: Type, valueAt: (row: number) => Value, length = ROWS): TypedColumn {
  return { type, values: Array.from({ length }, (_, row) => valueAt(row)) };
}

/** Each group starts from the same seed, so its data does not depend on which groups ran before it. */
function seededBelow(): Below {
  const random = seededRandom(1);
  return (limit) => Math.floor(random() * limit);
}
