import { readFile } from 'node:fs/promises';
import { readParquet } from 'tickframe';
import { expect } from 'vitest';
import { browserTest as test } from './browser.js';
import { cellsOf, column, figure, numberIn, panel, pausedRollup } from './page-parts.js';

const FILE = new URL('../node_modules/vega-datasets/data/flights-3m.parquet', import.meta.url);

test('replays the flights, with the figures that plain arrays give, and credits them', async ({ page }) => {
  const grid = await pausedRollup(page, 'flights');
  const count = await figure(page, 'Rows so far');
  const all = await readParquet(await readFile(FILE), { schema: { date: 'timestamp', delay: 'int32' } });
  expect(all.size).toBe(3_000_000);
  const flights = all.toRows({ end: count });
  const delays = flights.map(({ delay }) => delay);
  const mean = (values) => values.reduce((a, b) => a + b) / values.length;

  const [, total, onTime, delay, worst] = (await cellsOf(grid))[0].map(numberIn);
  expect(total).toBe(count);
  expect(Math.abs(onTime - 100 * mean(delays.map((one) => Number(one < 15))))).toBeLessThan(0.051);
  expect(Math.abs(delay - mean(delays))).toBeLessThan(0.051);
  expect(worst).toBe(delays.reduce((a, b) => Math.max(a, b)));
  expect(await column(grid, 0)).toContain('TX');

  const late = new Map();
  for (const { origin, delay } of flights.slice(-50_000))
    if (delay >= 15) late.set(origin, (late.get(origin) ?? 0) + 1);
  const ranked = await panel(page, 'Top ten').locator('li span').allTextContents();
  expect(ranked.map(numberIn)).toEqual([...late.values()].sort((a, b) => b - a).slice(0, 10));

  const chart = panel(page, 'Delay');
  await chart.getByText(`stand for ${count.toLocaleString('en-US')} rows`).waitFor();
  expect(numberIn(await chart.locator('.key b').first().textContent())).toBeCloseTo(mean(delays.slice(-500)), 1);
  const longDelays = delays.filter((one) => one >= 120).reverse();
  expect((await column(panel(page, 'Long delays'), 4)).slice(0, 5).map(numberIn)).toEqual(longDelays.slice(0, 5));
  expect((await column(panel(page, 'Hubs'), 0)).length).toBeGreaterThan(5);
  await page.getByText('Bureau of Transportation Statistics').waitFor();
});
