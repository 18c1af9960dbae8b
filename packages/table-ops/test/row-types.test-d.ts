import { blinkTable, inputTable, merge, table, type Table, timeTable } from '@tickframe/table';
import {
  headBy,
  partitionBy,
  renameColumns,
  ring,
  select,
  snapshotWhen,
  ungroup,
  updateView,
  whereIn,
} from '@tickframe/table-ops';
import { expectTypeOf } from 'vitest';

interface Trade {
  Sym: string;
  Price: number | null;
}

const trades = blinkTable({ Sym: 'string!', Price: 'float64' });
const watched = table([{ Name: 'A', Sym: 'A' }]);

expectTypeOf(ring(trades, 5).toRows()).toEqualTypeOf<Trade[]>();
expectTypeOf(snapshotWhen(trades, timeTable('1s')).toRows()).toEqualTypeOf<Trade[]>();
expectTypeOf(whereIn(trades, watched, { Sym: 'Name' }).toRows()).toEqualTypeOf<Trade[]>();
expectTypeOf(headBy(trades, 1, ['Sym']).toRows()).toEqualTypeOf<Trade[]>();
expectTypeOf(renameColumns(trades, { Px: 'Price' }).toRows()).toEqualTypeOf<{ Sym: string; Px: number | null }[]>();
expectTypeOf(updateView(trades, { Size: (r) => r.Sym.length }).toRows()[0].Size).toEqualTypeOf<number>();
expectTypeOf(merge([table([{ Sym: 'A', Price: 1 }]), trades]).toRows()).toEqualTypeOf<Trade[]>();

const orders = table([{ Id: 1, Fills: [1.5], Tags: ['a'] }]);
expectTypeOf(ungroup(orders).toRows()).toEqualTypeOf<{ Id: number; Fills: number; Tags: string }[]>();
expectTypeOf(ungroup(orders, ['Tags']).toRows()).toEqualTypeOf<{ Id: number; Fills: number[]; Tags: string }[]>();
expectTypeOf(ungroup(orders, { Fills: 'decimal' }).toRows()[0].Fills).toEqualTypeOf<string | null>();

const parts = partitionBy(trades, ['Sym']);
expectTypeOf(parts.keys.toRows()).toEqualTypeOf<{ Sym: string }[]>();
expectTypeOf(parts.get('A')).toEqualTypeOf<Table<Trade> | undefined>();
expectTypeOf(
  parts
    .transform((part) => select(part, ['Price']))
    .merge()
    .toRows(),
).toEqualTypeOf<{ Price: number | null }[]>();

// @ts-expect-error The key is text.
parts.get(1);
// @ts-expect-error There is no such column.
partitionBy(trades, ['Symbol']);
// @ts-expect-error Only one table has it.
whereIn(trades, watched, ['Price']);
// @ts-expect-error There is no such column.
renameColumns(trades, { Px: 'price' });
// @ts-expect-error There is no such column.
headBy(trades, 1, ['sym']);
// @ts-expect-error There is no such column.
inputTable({ Time: 'timestamp' }, { keep: { time: 'time', span: '1s' } });
// @ts-expect-error Rows are not a table.
merge([trades, [{ Sym: 'A' }]]);
