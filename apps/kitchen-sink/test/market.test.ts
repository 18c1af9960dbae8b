import { expect } from 'vitest';
import { browserTest as test } from './browser.js';
import { button, cellsOf, column, eventually, figure, numberIn, panel, pausedRollup } from './page-parts.js';

const sum = (numbers) => numbers.reduce((a, b) => a + b);

test('ticks in every panel, shows its queries, and fits a phone', async ({ page }) => {
  await page.goto('/');
  for (const name of ['Rollup', 'Market index', 'Top ten', 'Trades and quotes', 'Accounts']) {
    const text = () => panel(page, name).textContent();
    await eventually(text).not.toMatch(/Loading|No rows/);
    await eventually(text).not.toBe(await text());
  }
  expect(await panel(page, 'Top ten').getByRole('listitem').count()).toBe(10);
  await eventually(() => page.locator('.slowest code').count()).toBe(4);
  expect(await figure(page, 'Rows so far')).toBeGreaterThan(0);

  const query = button(panel(page, 'Trades and quotes'), 'Query');
  expect(await query.textContent()).toContain('tail › asOfJoin › update › select › reverse');
  await query.click();
  expect(await page.locator('pre').textContent()).toMatch(/^const joined[^]*asOfJoin[^]*reverse\(\);$/);

  await page.setViewportSize({ width: 390, height: 740 });
  const overflows = (elements) => elements.map((element) => element.scrollWidth - element.clientWidth);
  await eventually(() => page.locator('html, .grid').evaluateAll(overflows)).toEqual([0, 0, 0, 0]);
});

test('adds up, sorts, expands and filters', async ({ page }) => {
  const grid = await pausedRollup(page, 'market');
  const [total, ...sectors] = (await column(grid, 1)).map(numberIn);
  expect(sum(sectors)).toBe(total);
  const volumes = (await column(grid, 2)).map(numberIn);
  expect(volumes).toEqual(volumes.toSorted((a, b) => b - a));
  const [region, ...below] = await cellsOf(page.getByRole('treegrid', { name: 'accounts' }));
  expect(numberIn(below[0][1]) + numberIn(below[4][1])).toBe(numberIn(region[1]));

  await button(grid, 'Sector').click();
  await eventually(async () => (await column(grid, 0)).slice(0, 3)).toEqual(['Total', 'Energy', 'Finance']);
  expect(await grid.locator('[aria-sort=ascending]').textContent()).toBe('Sector');
  await grid.getByText('Energy').click();
  await eventually(async () => (await column(grid, 0)).slice(1, 4)).toEqual(['Energy', 'FUSE', 'GALE']);

  const filter = page.getByLabel('Filter rollup');
  await filter.fill("Sym == 'GALE'");
  await eventually(() => column(grid, 0)).toEqual(['Total', 'Energy', 'GALE']);
  await filter.fill('Sise > 100');
  expect(await panel(page, 'Rollup').getByRole('alert').textContent()).toMatch(/Size[^]*\^\^\^\^/);
  expect(await filter.getAttribute('aria-invalid')).toBe('true');
  expect(await column(grid, 0)).toEqual(['Total', 'Energy', 'GALE']);
  await filter.fill('Size < 0');
  await panel(page, 'Rollup').getByText('No rows to show').waitFor();
  await filter.fill('Size <');
  await page.getByRole('alert').waitFor();
  expect(await panel(page, 'Rollup').getByRole('status').textContent()).toBe('No rows to show');
  await filter.fill('');
  await eventually(async () => numberIn((await column(grid, 1))[0])).toBe(total);
  expect(await page.getByRole('alert').count()).toBe(0);

  await button(page, 'Resume').click();
  await eventually(async () => numberIn((await column(grid, 2))[0])).not.toBe(volumes[0]);
});
