// The page shows each of these, as written, behind its panel.
// So the lines of this folder are short.
import { agg, op } from 'tickframe';
import type { Market } from '../worker/market-feed.js';

export const rollup = ({ trades }: Market) =>
  trades.update({ Value: 'Price * Size' }).rollup(
    {
      Trades: agg.count(),
      Volume: agg.sum('Size'),
      Turnover: agg.sum('Value'),
    },
    ['Sector', 'Sym', 'Venue'],
    { derive: { VWAP: 'Turnover / Volume' } },
  );

export const series = ({ index }: Market) =>
  index
    .updateBy({
      EMA: op.ema('Level', {
        time: 'Time',
        decay: '10s',
      }),
    })
    .ring(500_000)
    .updateBy({
      Mean: op.rollingAvg('Level', 4000),
      Std: op.rollingStd('Level', 4000),
    })
    .update({
      Low: 'Mean - 2 * Std',
      High: 'Mean + 2 * Std',
    });

export const top = ({ trades }: Market) =>
  trades
    .tail(20_000)
    .aggBy({ Volume: agg.sum('Size') }, ['Sym'])
    .sort({ Volume: 'desc' })
    .head(10);

export const joined = ({ trades, quotes }: Market) =>
  trades
    .tail(500)
    .asOfJoin(quotes, { on: ['Sym'], time: 'Time' })
    .update({
      Slip: '1e4 * (2 * Price / (Bid + Ask) - 1)',
    })
    .select([
      'Time',
      'Sym',
      'Price',
      'Bid',
      'Ask',
      'Slip',
    ])
    .reverse();

export const tree = ({ trades, owners }: Market) =>
  trades
    .aggBy(
      { Count: agg.count(), Size: agg.sum('Size') },
      ['Book'],
    )
    .join(owners, { on: ['Book'] })
    .aggBy(
      {
        Trades: agg.sum('Count'),
        Volume: agg.sum('Size'),
      },
      ['Account', 'Parent'],
    )
    .tree({ id: 'Account', parent: 'Parent' });
