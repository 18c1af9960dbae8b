import { condition } from './conditions/condition.js';
import { loadFlights } from './conditions/flights.js';

const flights = condition === 'flights' ? await loadFlights() : null;

export const ROWS = 1_000_000;
export const SYMS = flights
  ? [...new Set(flights.origin.slice(0, 2 * ROWS))]
  : Array.from({ length: condition === 'keys' ? ROWS : 1000 }, (_, i) => `S${String(i).padStart(4, '0')}`);
export const EXCHANGES = Array.from({ length: 10 }, (_, i) => `X${i}`);

export const SCHEMA = {
  Id: 'int32',
  Sym: 'string',
  Exch: 'string',
  Price: 'float64',
  Size: 'int32',
  Time: 'float64',
} as const;

export type Trade = { Id: number; Sym: string; Exch: string; Price: number; Size: number; Time: number };

export type TradeColumns = {
  Id: Int32Array;
  Sym: string[];
  Exch: string[];
  Price: Float64Array;
  Size: Int32Array;
  Time: Float64Array;
};

export type Numbers = Int32Array | Float64Array | (number | null)[];

/** Numbers from 0 up to 1. */
export function seededRandom(seed: number): () => number {
  let state = Math.imul(seed, 0x9e3779b1) | 1;
  return () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) / 2 ** 32;
  };
}

/** The same trades in every process: first the loaded rows, then batches for ticks. */
export class TradeFeed {
  private count = 0;
  private flight = 0;
  private time = 1.7e12;
  private readonly random: () => number;

  constructor(seed = 1) {
    this.random = seededRandom(seed);
  }

  columns(size = ROWS): TradeColumns {
    const [Id, Size] = [new Int32Array(size), new Int32Array(size)];
    const columns: TradeColumns = {
      Id,
      Sym: [],
      Exch: [],
      Price: new Float64Array(size),
      Size,
      Time: new Float64Array(size),
    };
    for (let i = 0; i < size; i++) {
      const trade = this.trade(this.count++);
      Id[i] = trade.Id;
      columns.Sym.push(trade.Sym);
      columns.Exch.push(trade.Exch);
      columns.Price[i] = trade.Price;
      Size[i] = trade.Size;
      columns.Time[i] = trade.Time;
    }
    return columns;
  }

  /** The rows to load: `columns`, with nulls if the condition asks for them. */
  loaded(size = ROWS): Omit<TradeColumns, 'Price' | 'Size'> & Record<'Price' | 'Size', Numbers> {
    const columns = this.columns(size);
    if (condition !== 'nulls') return columns;
    const gapped = (values: Iterable<number>) => Array.from(values, (value) => (value === 0 ? null : value));
    return { ...columns, Price: gapped(columns.Price), Size: gapped(columns.Size) };
  }

  appends(size: number): Trade[] {
    return Array.from({ length: size }, () => this.trade(this.count++));
  }

  /** New values in every field, for distinct ids that exist. */
  upserts(size: number): Trade[] {
    const ids = new Set<number>();
    while (ids.size < size) ids.add(Math.floor(this.random() * this.count));
    return [...ids].map((id) => this.trade(id));
  }

  private trade(Id: number): Trade {
    const below = (limit: number): number => Math.floor(this.random() * limit);
    const Price = (100 + below(100_000)) / 100;
    const trade = {
      Id,
      Sym: SYMS[below(SYMS.length)],
      Exch: EXCHANGES[below(10)],
      Price,
      Size: 1 + below(1000),
      Time: (this.time += 1 + below(5)),
    };
    if (flights !== null) {
      const i = this.flight++;
      return { ...trade, Sym: flights.origin[i], Price: flights.distance[i], Size: 500 + flights.delay[i] };
    }
    // Only contenders that take nulls run under this condition. In `columns` a null becomes 0, which no value is.
    if (condition === 'nulls')
      for (const name of ['Price', 'Size']) if (below(20) === 0) Reflect.set(trade, name, null);
    return trade;
  }
}

/** Each text's place in `names`. */
export function codesOf(texts: readonly string[], names: readonly string[]): Int32Array {
  const codes = new Map(names.map((name, i) => [name, i]));
  return Int32Array.from(texts, (text) => codes.get(text)!);
}

/** The row count, then each column's total: an answer that does not depend on the order of rows. */
export function totalsOf(rows: readonly object[], names: readonly string[]): number[] {
  const total = (name: string): number => rows.reduce((sum: number, row) => sum + Number(row[name as keyof object]), 0);
  return [rows.length, ...names.map(total)];
}
