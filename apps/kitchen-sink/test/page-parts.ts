import { expect } from 'vitest';

export const eventually = (read) => expect.poll(read, { timeout: 60_000, interval: 100 });

export const button = (within, name) => within.getByRole('button', { name, exact: true });
export const panel = (page, name) => page.getByRole('region', { name, exact: true });
export const numberIn = (text = '') => Number(text.replaceAll(',', ''));
export const figure = async (page, name) => numberIn(await page.locator(`dt:text-is("${name}") + dd`).textContent());

/** The text of each cell on screen, row by row. */
export const cellsOf = (grid) =>
  grid
    .locator('[data-position]')
    .evaluateAll((rows) => rows.map((row) => [...row.children].map((cell) => cell.textContent)));

export const column = async (grid, i) => (await cellsOf(grid)).map((row) => row[i]);

/** Opens a feed, lets some thousands of rows in, and pauses it. Gives the rollup once nothing more can change. */
export async function pausedRollup(page, feed) {
  await page.goto(`/#${feed}`);
  const grid = page.getByRole('treegrid', { name: 'rollup' });
  await eventually(async () => numberIn((await column(grid, 1))[0])).toBeGreaterThan(5000);
  await eventually(() => figure(page, 'Rows a second')).toBeGreaterThan(0);
  await button(page, 'Pause').click();
  await eventually(() => figure(page, 'Rows a second')).toBe(0);
  return grid;
}

export const openFile = async (page, name, content) =>
  page.locator('[type=file]').setInputFiles({ name, mimeType: '', buffer: Buffer.from(await content) });
