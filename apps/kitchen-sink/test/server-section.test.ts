import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { TableServer } from '@tickframe/remote';
import { listen } from '@tickframe/remote/node';
import { agg, inputTable, table } from 'tickframe';
import { expect, onTestFinished } from 'vitest';
import { browserTest as test } from './browser.js';
import { button, cellsOf, column, eventually } from './page-parts.js';
import { tickframeServe } from './servers.js';

async function connectTo(page, url, token = '') {
  await page.goto('/#server');
  await page.getByLabel('Address').fill(url);
  await page.getByLabel('Token').fill(token);
  await button(page, 'Connect').click();
}

/** Chromium itself logs each attempt that finds the server down, and no page can prevent that. */
function excuseFailedAttempts(errors, url) {
  const others = errors.filter((text) => !text.startsWith(`WebSocket connection to '${url}/' failed`));
  errors.splice(0, Infinity, ...others);
}

test('keeps its sort and filter through a restart of tickframe serve', async ({ page, errors }) => {
  const folder = mkdtempSync(join(tmpdir(), 'kitchen-sink-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  async function serve(port, text, ...flags) {
    writeFileSync(join(folder, 'trades.csv'), text);
    const server = await tickframeServe(join(folder, 'trades.csv'), '--port', port, '--token', 'sesame', ...flags);
    onTestFinished(server.stop);
    return server;
  }

  const first = await serve('0', 'Sym,Size\nA,1\nB,2\nC,3');
  await connectTo(page, first.url, 'wrong');
  expect(await page.getByRole('alert').textContent()).toMatch(/Could not connect.*token/);
  await connectTo(page, first.url, 'sesame');
  const grid = page.getByRole('grid');
  await button(grid, 'Size').click();
  await page.getByLabel('Filter trades').fill("Sym != 'B'");
  await eventually(() => column(grid, 1)).toEqual(['3', '1']);

  await first.stop();
  await page.getByText('Connection lost').waitFor();
  expect(await column(grid, 1)).toEqual(['3', '1']);
  await serve(new URL(first.url).port, 'Sym,Size\nA,10\nB,20\nC,30\nD,15', '--replay', '1');
  await eventually(() => column(grid, 1)).toEqual(['30', '15', '10']);
  await page.getByText('3 rows').waitFor();
  await page.getByText('Connected', { exact: true }).waitFor();
  excuseFailedAttempts(errors, first.url);
});

test('shows a served table without its objects, and says so', async ({ page }) => {
  const server = new TableServer().set('orders', table([{ Id: 7, Buyer: { name: 'Ada' } }]));
  const listener = await listen(server, { port: 0 });
  onTestFinished(() => listener.close());
  await connectTo(page, listener.url);
  await eventually(() => cellsOf(page.getByRole('grid'))).toEqual([['7']]);
  await page.getByText('shown without Buyer').waitFor();
});

test('keeps the expansion of a served rollup through a restart, and ticks on', async ({ page, errors }) => {
  async function serve(port, Size) {
    const trades = inputTable({ Venue: 'string', Sym: 'string', Size: 'int32' });
    trades.add(['A', 'B', 'C'].map((Sym) => ({ Venue: 'Atlas', Sym, Size })));
    const server = new TableServer();
    server.set('totals', trades.rollup({ Volume: agg.sum('Size') }, ['Venue', 'Sym']));
    server.set('trades', trades);
    const listener = await listen(server, { port });
    onTestFinished(() => listener.close());
    return { trades, listener };
  }

  const first = await serve(0, 1);
  await connectTo(page, first.listener.url);
  const grid = page.getByRole('treegrid');
  const shown = async () => (await cellsOf(grid)).map((row) => `${row[0]} ${row.at(-1)}`);
  await grid.getByRole('rowheader', { name: 'Atlas' }).click();
  for (let i = 0; i < 2; i++) await grid.getByRole('button', { name: 'Sym' }).click();
  await page.getByLabel('Filter totals').fill("Sym != 'B'");
  await eventually(shown).toEqual(['Total 2', 'Atlas 2', 'C 1', 'A 1']);

  await first.listener.close();
  await page.getByText('Connection lost').waitFor();
  const second = await serve(first.listener.port, 10);
  await eventually(shown).toEqual(['Total 20', 'Atlas 20', 'C 10', 'A 10']);
  second.trades.add([{ Venue: 'Atlas', Sym: 'A', Size: 5 }]);
  await eventually(shown).toEqual(['Total 25', 'Atlas 25', 'C 10', 'A 15']);
  await button(page, 'trades').click();
  await eventually(() => column(page.getByRole('grid'), 2)).toEqual(['10', '10', '10', '5']);
  excuseFailedAttempts(errors, first.listener.url);
});
