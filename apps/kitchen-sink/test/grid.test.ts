import { table, writeArrow } from 'tickframe';
import { expect } from 'vitest';
import { browserTest as test } from './browser.js';
import { button, cellsOf, column, eventually, openFile, panel } from './page-parts.js';

test('a tree grid is usable by keyboard alone', async ({ page }) => {
  await page.goto('/#file');
  await openFile(page, 'a.csv', 'Shop,Item\nSouth,Tea\nSouth,Jam\nSouth,Tea\nNorth,Tea');
  await button(panel(page, 'Groups and aggregates'), 'Item').press('Enter');
  const grid = page.getByRole('treegrid');
  await button(grid, 'Shop › Item').waitFor();
  await eventually(() => column(grid, 0)).toEqual(['Total', 'South', 'North']);

  /** The row that a screen reader is told of: its label, level and whether it is open. */
  const active = () =>
    grid.evaluate((element) => {
      const row = element.ownerDocument.getElementById(element.getAttribute('aria-activedescendant'));
      return row && [row.firstChild.textContent, row.ariaLevel, row.ariaExpanded].join(' ').trim();
    });
  await page.getByLabel('Filter summary').focus();
  for (const [key, row] of [
    ['Tab', 'Total 1 true'],
    ['ArrowDown', 'South 2 false'],
    ['ArrowRight', 'South 2 true'],
    ['ArrowRight', 'Tea 3'],
    ['ArrowDown', 'Jam 3'],
    ['ArrowLeft', 'South 2 true'],
    ['ArrowLeft', 'South 2 false'],
    ['End', 'North 2 false'],
    ['Enter', 'North 2 true'],
    ['Space', 'North 2 false'],
    ['ArrowUp', 'South 2 false'],
    ['PageDown', 'North 2 false'],
    ['Home', 'Total 1 true'],
  ]) {
    await page.keyboard.press(key);
    await eventually(active).toBe(row);
  }
  for (const key of ['Tab', 'Enter']) await page.keyboard.press(key);
  await eventually(() => column(grid, 0)).toEqual(['Total', 'North', 'South']);
});

test('reaches the last of more rows than a browser can lay out', async ({ page }) => {
  await page.goto('/#file');
  await openFile(page, 'long.arrow', writeArrow(table({ N: Int32Array.from({ length: 1_500_000 }, (_, i) => i) })));
  const grid = page.getByRole('grid', { name: 'rows' });
  await eventually(async () => (await column(grid, 0))[0]).toBe('0');
  await grid.press('End');
  await eventually(async () => (await column(grid, 0)).at(-1)).toBe('1499999');
  expect((await cellsOf(grid)).length).toBeLessThan(20);
});

test('shows years, coordinates and fine times as they were written', async ({ page }) => {
  const row = ['2024', '-89.23450472', '9007199254740993', '1969-12-31T23:59:59.999999001Z', '2024-02-29'];
  await page.goto('/#file');
  await openFile(page, 'a.csv', `Year,Longitude,Id,Time,Day\n${row.join()}`);
  await eventually(() => cellsOf(page.getByRole('grid'))).toEqual([row]);
});

test('shows nested values as JSON, and an empty file as empty', async ({ page }) => {
  await page.goto('/#file');
  await openFile(page, 'a.json', '[{"Buyer":{"age":36},"Tags":["a","b"]},{"Buyer":null,"Tags":[]}]');
  await eventually(() => cellsOf(page.getByRole('grid'))).toEqual([
    ['{"age":36}', '["a","b"]'],
    ['', '[]'],
  ]);
  await openFile(page, 'empty.csv', '');
  await panel(page, 'empty.csv').getByText('No rows to show').waitFor();
});
