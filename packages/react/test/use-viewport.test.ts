import { select, sort } from '@tickframe/table-ops';
import { expect, test, vi } from 'vitest';
import { useViewport } from '../src/index.js';
import { frame, market, mount, strictly } from './mount.js';

test('a move keeps the old rows until the frame, and reuses those that stay in view', async () => {
  const { prices } = market(100);
  const viewport = vi.spyOn(prices, 'viewport');
  const hook = await mount((range) => useViewport(prices, { ...range, columns: ['Id'] }), { start: 0, end: 3 });
  const { rows } = hook.now;
  await hook.render({ start: 2, end: 4 });
  expect(hook.now).toMatchObject({ start: 0, rows, status: 'ready' });
  await frame();
  expect(hook.now).toMatchObject({ start: 2, size: 100, rows: [{ Id: 2 }, { Id: 3 }] });
  expect(hook.now.rows[0]).toBe(rows[2]);
  expect(viewport).toHaveBeenCalledOnce();
});

test('rows keep their identity when a sort moves them', async () => {
  const { prices, write } = market(3);
  const sorted = select(sort(prices, 'Price'), ['Id', 'Time']);
  const hook = await mount(() => useViewport(sorted, { start: 0, end: 3 }), {}, strictly);
  const { rows } = hook.now;
  write({ Id: 0, Price: 99 }, { Id: 2, Time: 5 });
  await frame();
  expect(hook.now.rows.map((row) => rows.indexOf(row))).toEqual([1, -1, 0]);
});

test('equal rows stay distinct objects', async () => {
  const { prices, write } = market(1);
  const hook = await mount(() => useViewport(prices, { start: 0, end: 3, columns: ['Sym'] }));
  write({ Id: 1, Sym: 'A' });
  await frame();
  expect(new Set(hook.now.rows).size).toBe(2);
});

test('a bad range is an error until a good one comes', async () => {
  const { prices } = market();
  const hook = await mount((range) => useViewport(prices, range), { start: -1, end: 2 });
  expect(hook.now.error.code).toBe('INVALID_ARGUMENT');
  await hook.render({ start: 0, end: 2 });
  await frame();
  expect(hook.now).toMatchObject({ status: 'ready', error: undefined, rows: { length: 2 } });
});
