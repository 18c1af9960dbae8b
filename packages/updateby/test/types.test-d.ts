import { inputTable } from '@tickframe/table';
import { op, runOp, updateBy } from '@tickframe/updateby';
import { expectTypeOf } from 'vitest';

const trades = inputTable({
  Time: 'timestamp!',
  Sym: 'string',
  Price: 'float64!',
  Size: 'int64',
  Fee: 'decimal!',
  Buy: 'bool!',
});

const [row] = updateBy(
  trades,
  {
    Total: op.cumSum('Price'),
    Volume: op.cumSum('Size'),
    Buys: op.rollingSum('Buy', 5),
    Ahead: op.rollingMax('Price', { before: -1, after: 3 }),
    MeanFee: op.rollingAvg('Fee', 5),
    Smooth: op.ema('Price', { decay: 3 }),
    Timed: op.emStd('Price', { decay: '5s', time: 'Time' }),
    Gap: op.delta('Time'),
    Earlier: op.lag('Time'),
    Prices: op.rollingGroup('Price', { before: 3 }),
    Count: op.rollingCount('Sym', { time: 'Time', before: '1m' }),
    Dear: op.cumCountWhere((r) => r.Price > 100),
    Cheap: op.rollingCountWhere('Price < 5', 10),
    Spread: op.rollingFormula(['Price'], (prices) => Math.max(...prices) - Math.min(...prices), 5),
    Path: op.rollingFormula('Sym', (syms: (string | null)[]) => syms.join(), 5, 'string!'),
    Streak: op.custom({ columns: ['Price'], empty: 0, next: (n, x) => (x > 0 ? n + 1 : 0), result: (n) => n }),
    Any: op.custom({
      columns: ['Buy'],
      window: 3,
      type: 'bool!',
      empty: false,
      of: (buy: boolean) => buy,
      combine: (a, b) => a || b,
      result: (any) => any,
    }),
    Sym: op.cumMin('Price'),
  },
  ['Sym'],
).toRows();

expectTypeOf(row).toEqualTypeOf<{
  Time: Date;
  Price: number;
  Size: bigint | null;
  Fee: string;
  Buy: boolean;
  Total: number;
  Volume: bigint | null;
  Buys: number;
  Ahead: number | null;
  MeanFee: string;
  Smooth: number | null;
  Timed: number | null;
  Gap: number | null;
  Earlier: Date | null;
  Prices: number[];
  Count: number | null;
  Dear: number;
  Cheap: number;
  Spread: number | null;
  Path: string;
  Streak: number | null;
  Any: boolean;
  Sym: number;
}>();

expectTypeOf(updateBy(trades, [['2024', op.fill('Sym')]]).toRows()[0]['2024']).toEqualTypeOf<string | null>();
expectTypeOf(runOp({ X: new Float64Array(3) }, op.rollingAvg('X', 2))).toEqualTypeOf<number[]>();

// @ts-expect-error A misspelt column.
updateBy(trades, { R: op.cumSum('Prise') });
// @ts-expect-error A misspelt weight.
updateBy(trades, { R: op.rollingWavg('Price', 'Sise', 5) });
// @ts-expect-error A misspelt time in a window.
updateBy(trades, { R: op.rollingSum('Price', { time: 'Tine', before: '1s' }) });
// @ts-expect-error A misspelt time in a decay.
updateBy(trades, { R: op.ema('Price', { time: 'Tine', decay: '1s' }) });
// @ts-expect-error A misspelt column in a callback.
updateBy(trades, { R: op.cumCountWhere((r) => r.Prise > 1) });
// @ts-expect-error A misspelt key.
updateBy(trades, { R: op.cumSum('Price') }, ['Sim']);
// @ts-expect-error A misspelt array.
runOp({ X: [1] }, op.cumSum('Y'));
// @ts-expect-error A duration needs a time column.
op.rollingSum('Price', { before: '1s' });
// @ts-expect-error Text is not a float64.
op.rollingFormula('Price', (prices) => prices.join(), 5);
