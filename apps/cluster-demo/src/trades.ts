import type { NatsConnection } from '@nats-io/transport-node';
import { openStream } from '@tickframe/nats';
import { agg, op, type RowOf, type Table } from 'tickframe';

export const schema = { Sym: 'string!', Id: 'int32!', Venue: 'string!', Price: 'float64!', Size: 'int32!' } as const;
export const keys = ['Sym', 'Id'] as const;
export const PARTITIONS = 4;

const SYMBOLS = Array.from({ length: 200 }, (_, i) => `SYM${i}`);
const VENUES = ['Chicago', 'Frankfurt', 'London', 'New York', 'Tokyo'];

/** An ordinary query. Each symbol is in one partition, while each venue is in all of them. */
export function venueBoard(trades: Table<RowOf<typeof schema>>) {
  return trades
    .where('Size >= 10')
    .updateBy({ High: op.rollingMax('Price', 20) }, ['Sym'])
    .update({ BelowHigh: 'High - Price' })
    .aggBy(
      { Trades: agg.count(), Volume: agg.sum('Size'), Vwap: agg.wavg('Price', 'Size'), Dip: agg.avg('BelowHigh') },
      ['Venue'],
    )
    .sort('Venue');
}

export async function openTrades(connection: NatsConnection, replicas: number) {
  const options = { schema, keys, replicas, partitions: PARTITIONS, partitionBy: ['Sym'], timeout: '90s' } as const;
  const stream = await openStream(connection, { name: 'trades', ...options });
  return { stream, board: await stream.query('venues', venueBoard) };
}

/** Made-up trades with ids from `start` up to `end`. Another `version` of them has other prices. */
export function makeTrades(start: number, end: number, version = 0) {
  const Id = Array.from({ length: end - start }, (_, i) => start + i);
  const pick = (id: number, salt: number, limit: number): number =>
    Math.floor((Math.imul(Math.imul(id + 1, 0x9e3779b1) >>> salt, 0x85ebca6b) >>> 0) / (2 ** 32 / limit));
  return {
    Sym: Id.map((id) => SYMBOLS[pick(id, 1, SYMBOLS.length)]),
    Id,
    Venue: Id.map((id) => VENUES[pick(id, 2, VENUES.length)]),
    Price: Id.map((id) => 100 + version + pick(id, 3, 2000) / 100),
    Size: Id.map((id) => 1 + pick(id, 4, 500)),
  };
}
