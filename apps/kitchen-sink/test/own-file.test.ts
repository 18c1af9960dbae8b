import { readFile } from 'node:fs/promises';
import { readArrow, readParquet, table, writeArrow, writeParquet } from 'tickframe';
import { expect } from 'vitest';
import { browserTest as test } from './browser.js';
import { button, cellsOf, column, eventually, openFile, panel } from './page-parts.js';

const rows = [
  { Shop: 'North', Item: 'Jam', Sold: 3 },
  { Shop: 'South', Item: 'Tea', Sold: 5 },
  { Shop: 'North', Item: 'Tea', Sold: 4 },
];

async function exported(page, format) {
  const [download] = await Promise.all([page.waitForEvent('download'), button(page, format).click()]);
  return readFile(await download.path());
}

test('opens each format and the sample, and says what is wrong with a bad file', async ({ page }) => {
  await page.goto('/#file');
  await page.getByRole('button', { name: 'list of airports' }).click();
  await eventually(async () => (await cellsOf(panel(page, 'Summary')))[0]?.slice(0, 2)).toEqual(['Total', '3,376']);
  await openFile(page, 'broken.parquet', 'not a table');
  expect(await page.getByRole('alert').textContent()).toContain('Could not open broken.parquet');
  const files = {
    'a.csv': `Shop,Item,Sold\n${rows.map((row) => Object.values(row).join()).join('\n')}`,
    'a.json': JSON.stringify(rows),
    'a.arrow': writeArrow(table(rows)),
    'a.parquet': writeParquet(table(rows)),
  };
  for (const [name, content] of Object.entries(files)) {
    await openFile(page, name, content);
    await eventually(() => cellsOf(panel(page, name))).toEqual(rows.map((row) => Object.values(row).map(String)));
  }
});

test('asks how to read an ambiguous file, lets the answer be changed, and forgets it for the next file', async ({
  page,
}) => {
  const firstRow = async (name) => (await cellsOf(panel(page, name)))[0]?.join(' ');
  await page.goto('/#file');
  await openFile(page, 'a.csv', 'Day,Sold\n03/04/2024,"1,250"\n');
  await button(page, 'Day first').click();
  await button(page, 'Comma: 1.234,5').click();
  await eventually(() => firstRow('a.csv')).toMatch(/^2024-04-03.* 1\.25$/);
  await button(page, 'Month first').click();
  await eventually(() => firstRow('a.csv')).toMatch(/^2024-03-04.* 1\.25$/);

  await openFile(page, 'a.json', '[{"Day":"03/04/2024"}]');
  await eventually(() => button(page, 'Comma: 1.234,5').count()).toBe(0);
  await button(page, 'Day first').click();
  await eventually(() => firstRow('a.json')).toMatch(/^2024-04-03/);

  await openFile(page, 'b.csv', 'Jam,3\nTea,5\n');
  expect(await page.getByRole('list', { name: 'Warnings' }).textContent()).toContain('may be a row of values');
  await button(page, 'Values').click();
  await eventually(() => firstRow('b.csv')).toBe('Jam 3');
});

test('groups, aggregates and exports', async ({ page }) => {
  await page.goto('/#file');
  await openFile(page, 'a.json', JSON.stringify(rows));
  await eventually(() => column(panel(page, 'Summary'), 2)).toEqual(['12', '7', '5']);
  for (const name of ['Shop', 'Item', 'Add an aggregate'])
    await button(panel(page, 'Groups and aggregates'), name).click();
  await eventually(() => column(panel(page, 'Summary'), 3)).toEqual(['4', '4.5', '3']);
  await page.getByLabel('Filter summary').fill('Sold > 3');
  await eventually(() => cellsOf(panel(page, 'Summary'))).toEqual([
    ['Total', '2', '9', '4.5'],
    ['Tea', '2', '9', '4.5'],
  ]);
  const result = [{ Item: 'Tea', 'count()': 2, 'sum(Sold)': 9, 'avg(Sold)': 4.5 }];
  expect(String(await exported(page, 'CSV'))).toMatch(/^Item,count\(\),sum\(Sold\),avg\(Sold\)\s+Tea,2,9,4.5\s*$/);
  expect(JSON.parse(String(await exported(page, 'JSON')))).toEqual(result);
  expect((await readArrow(await exported(page, 'Arrow'))).toRows()).toEqual(result);
  expect((await readParquet(await exported(page, 'Parquet'))).toRows()).toEqual(result);
});

test('shows markup as text, in cells, headings, names, queries and errors', async ({ page }) => {
  const MARKUP = '<img src=x>';
  await page.goto('/#file');
  await openFile(page, `${MARKUP}.json`, JSON.stringify([{ [MARKUP]: MARKUP }]));
  await eventually(() => cellsOf(panel(page, `${MARKUP}.json`))).toEqual([[MARKUP]]);
  await eventually(() => column(panel(page, 'Summary'), 0)).toEqual(['Total', MARKUP]);
  expect(await page.getByRole('grid').getByRole('columnheader').textContent()).toBe(MARKUP);
  await page.getByLabel('Filter rows').fill(MARKUP);
  expect(await page.getByRole('alert').textContent()).toContain(MARKUP);
  await button(page, 'Query').click();
  expect(await page.locator('pre.code').textContent()).toContain(MARKUP);
  expect(await page.locator('main img').count()).toBe(0);
});
