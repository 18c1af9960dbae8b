import { SHOWN_ROWS, type Tick, ticking } from '../contenders/live.js';
import type { Trial } from '../harness/workload.js';
import { TradeFeed } from '../trades.js';
import { loadPeer } from './install.js';

type Rows = Record<string, unknown>[];

interface Perspective {
  table(
    schema: object,
    options: object,
  ): Promise<{
    update(data: object): Promise<void>;
    view(config: object): Promise<{ to_json(window?: object): Promise<Rows> }>;
  }>;
}

const SCHEMA = { Id: 'integer', Sym: 'string', Exch: 'string', Price: 'float', Size: 'integer', Time: 'float' };

/** `answer` gets the rows of the view, up to `answerRows` of them. A grouped view's first row is its total. */
export async function livePerspective(
  tick: Tick,
  config: object,
  answer: (rows: Rows) => number[],
  answerRows?: number,
): Promise<Trial> {
  const { default: perspective } = await loadPeer<{ default: Perspective }>('@perspective-dev/client');
  const feed = new TradeFeed();
  const table = await perspective.table(SCHEMA, tick.kind === 'upserts' ? { index: 'Id' } : {});
  await table.update(
    Object.fromEntries(Object.entries(feed.loaded()).map(([name, values]) => [name, Array.from<unknown>(values)])),
  );
  const view = await table.view(config);
  const apply = async (batch: object): Promise<Rows> => {
    await table.update(batch);
    return view.to_json({ end_row: SHOWN_ROWS });
  };
  return ticking(feed, tick, apply, async () => answer(await view.to_json({ end_row: answerRows })));
}
