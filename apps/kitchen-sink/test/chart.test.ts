import { expect } from 'vitest';
import { browserTest as test } from './browser.js';
import { button, eventually, numberIn, panel, pausedRollup } from './page-parts.js';

test('zooms by dragging and by button, and gets finer points', async ({ page }) => {
  await pausedRollup(page, 'market');
  const chart = panel(page, 'Market index');
  const counts = async () => (await chart.getByText('stand for').textContent()).match(/[\d,]+/g).map(numberIn);
  const [points, rows] = await counts();
  expect(rows).toBeGreaterThan(120_000);
  expect(points).toBeLessThan(rows / 5);

  async function timeAt(fraction) {
    const { x, y, width } = await chart.locator('.u-over').boundingBox();
    await page.mouse.move(x + fraction * width, y + 50, { steps: 3 });
    await page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));
    return Date.parse(`2000-01-01T${await chart.locator('time').textContent()}Z`);
  }
  const DAY = 86_400_000;
  /** The time that the middle half of the chart covers, by its legend. */
  const span = async () => ((await timeAt(0.75)) - (await timeAt(0.25)) + DAY) % DAY;
  await eventually(span).toBeGreaterThan(290_000);
  const whole = await span();
  const share = async () => (await span()) / whole;

  await timeAt(0.3);
  await page.mouse.down();
  await timeAt(0.4);
  await page.mouse.up();
  await eventually(share).toBeCloseTo(0.1, 1);
  // A tenth of the old points would be all that is left, had the server not sent new ones.
  await eventually(async () => (await counts())[0]).not.toBe(points);
  expect((await counts())[0]).toBeGreaterThan(points / 3);

  await button(chart, 'Reset').click();
  await eventually(share).toBeCloseTo(1, 1);
  await button(chart, 'Zoom in').click();
  await eventually(share).toBeCloseTo(0.5, 1);
});
