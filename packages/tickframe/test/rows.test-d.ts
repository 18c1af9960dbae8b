import { agg, aggBy, type CellValue, inputTable, op, readCsv, type Table, table, where } from 'tickframe';
import { expectTypeOf } from 'vitest';

const trades = inputTable({ Sym: 'string', Price: 'float64!', Big: 'int64', Ok: 'bool!', Time: 'timestamp' });
type Trade = { Sym: string | null; Price: number; Big: bigint | null; Ok: boolean; Time: Date | null };

expectTypeOf(trades.toRows()).toEqualTypeOf<Trade[]>();
expectTypeOf(where(trades, (r) => r.Price > 1).toRows()).toEqualTypeOf<Trade[]>();
expectTypeOf(trades.select(['Price']).toColumns()).toEqualTypeOf<{ Price: number[] }>();
expectTypeOf(trades.dropColumns(['Sym', 'Big', 'Time']).toRows()).toEqualTypeOf<{ Price: number; Ok: boolean }[]>();
expectTypeOf(table([{ A: 1, B: 'x' }]).toRows()).toEqualTypeOf<{ A: number; B: string }[]>();
expectTypeOf(table({ A: Int32Array.of(1) }).toRows()).toEqualTypeOf<{ A: number }[]>();
expectTypeOf(table([{ A: 1 }], { schema: { A: 'int64!' } }).toRows()).toEqualTypeOf<{ A: bigint }[]>();
expectTypeOf(inputTable([['2024', 'int8!']]).toRows()).toEqualTypeOf<{ '2024': number }[]>();

expectTypeOf(
  trades
    .select(['Price'])
    .update({ A: (r) => r.Price * 2, B: 'Price * 2', Price: { type: 'string!', compute: (r) => r.Price.toFixed() } })
    .toRows(),
).toEqualTypeOf<{ A: number; B: CellValue; Price: string }[]>();

expectTypeOf(
  trades
    .aggBy({ N: agg.count(), P: agg.sum('Price'), B: agg.sum('Big'), Trues: agg.sum('Ok'), T: agg.last('Time') }, [
      'Sym',
    ])
    .sort({ P: 'desc' })
    .head(1)
    .toRows(),
).toEqualTypeOf<{ Sym: string | null; N: number; P: number; B: bigint | null; Trues: number; T: Date | null }[]>();

export const untyped: Table = trades;

expectTypeOf(
  trades
    .updateBy({ Total: op.cumSum('Price') }, ['Sym'])
    .partitionBy(['Sym'])
    .transform((part) => part.tail(1).select(['Sym', 'Total']))
    .merge()
    .naturalJoin(table([{ Sym: 'a', Name: 'A' }]), { on: ['Sym'] })
    .rollup({ Sum: agg.sum('Total') }, ['Name'])
    .source.head(1)
    .toRows(),
).toEqualTypeOf<{ Sym: string | null; Total: number; Name: string | null }[]>();

trades.add([{ Price: 1, Big: 5, Time: '2024-01-01', Ok: true }]);
trades.add({ Price: Float64Array.of(1) });

// @ts-expect-error A misspelt column in an aggregate.
trades.aggBy({ S: agg.sum('Prize') });
// @ts-expect-error The same through the plain function.
aggBy(trades, { S: agg.sum('Prize') });
// @ts-expect-error A misspelt key.
trades.aggBy({ N: agg.count() }, ['Sim']);
// @ts-expect-error A misspelt sort.
trades.sort({ Prize: 'asc' });
// @ts-expect-error A column that has been dropped.
trades.dropColumns(['Sym']).sort('Sym');
// @ts-expect-error A misspelt column in a callback.
trades.where((r) => r.Prize);
// @ts-expect-error A null in a column that refuses it.
trades.add([{ Price: null }]);
// @ts-expect-error A key that is not in the schema.
inputTable({ A: 'int32' }, { keys: ['B'] });
// @ts-expect-error A bare callback must give a number.
trades.update({ S: (r) => r.Sym });

expectTypeOf(
  table({ K: [1] })
    .join(table({ K: [1n] }), { on: ['K'], type: 'full' })
    .toRows(),
).toEqualTypeOf<{ K: number | bigint | null }[]>();
expectTypeOf(trades.rollup({}, ['Sym']).view().copy().selectDistinct(['Ok']).sort('Ok').toRows()).toEqualTypeOf<
  { Ok: boolean }[]
>();
inputTable({ Fills: 'list' }).add([{ Fills: Float64Array.of(1) }]);

const orderSchema = { Id: 'int32!', Note: 'string' } as const;
const orders = inputTable(orderSchema, { keys: ['Id'] });
orders.add(await readCsv('Id,Note\n1,a', { schema: orderSchema }));
orders.remove(orders.update({ Twice: (r) => 2 * r.Id }));
// @ts-expect-error A file whose schema gives a column another type.
orders.add(await readCsv('Id,Note\n1,a', { schema: { Id: 'string!', Note: 'string' } }));
// @ts-expect-error A table whose column has another type.
orders.add(table([{ Id: 'a' }]));

const totals = <Row extends { Sym: string | null; Price: number }>(source: Table<Row>) =>
  source.aggBy({ Total: agg.sum('Price') }, ['Sym']).sort({ Total: 'desc' });
expectTypeOf(totals(trades).toRows()).toEqualTypeOf<{ Sym: string | null; Total: number }[]>();
// @ts-expect-error A table without a column that the helper needs.
totals(orders);
