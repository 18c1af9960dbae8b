import type { NatsConnection } from '@nats-io/nats-core';
import { openStream } from '@tickframe/nats';
import { agg } from 'tickframe';
import { expectTypeOf } from 'vitest';

declare const connection: NatsConnection;
const schema = { Sym: 'string!', Size: 'int64' } as const;

const trades = await openStream(connection, { name: 'trades', schema, keys: ['Sym'] });
expectTypeOf(trades.read().table.toRows()).toEqualTypeOf<{ Sym: string; Size: bigint | null }[]>();

const counts = await trades.query('counts', (rows) => rows.aggBy({ Count: agg.count() }, ['Sym']));
expectTypeOf(counts.read().table.toRows()).toEqualTypeOf<{ Sym: string; Count: number }[]>();

// @ts-expect-error: there is no such column
await openStream(connection, { name: 'trades', schema, keys: ['Symbol'] });
// @ts-expect-error: a symbol is text
await trades.add([{ Sym: 1 }]);
// @ts-expect-error: there is no such column
await trades.query('sorted', (rows) => rows.sort('Price'));
