import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { chromium } from 'playwright-core';
import type { Trial, Workload } from '../harness/workload.js';

const SERVER = fileURLToPath(new URL('../../../kitchen-sink/dist/server/main.js', import.meta.url));
const FRAMES_PER_RUN = 120;
/** Enough for the market's trades to fill their table, so that it is evicting too. */
const WARM_UP_ROWS = 400_000;

function findChromium(): string {
  const onPath = (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, 'chromium'));
  const path = process.env.TICKFRAME_CHROMIUM || onPath.find(existsSync);
  if (!path) throw new Error('This workload needs chromium on PATH, or its path in TICKFRAME_CHROMIUM');
  return path;
}

/** Runs in the page. Gives the time from each frame to the next, and how many of them showed a new total. */
async function timeFrames(count: number): Promise<{ times: number[]; updates: number }> {
  const total = document.querySelector('.row.total')!;
  const starts: number[] = [];
  const totals = new Set<string | null>();
  while (starts.length <= count) {
    starts.push(await new Promise(requestAnimationFrame));
    totals.add(total.textContent);
  }
  return { times: starts.slice(1).map((start, i) => start - starts[i]), updates: totals.size - 1 };
}

async function watch(feed: string): Promise<Trial> {
  const browser = await chromium.launch({ executablePath: findChromium(), args: ['--disable-gpu', '--disable-quic'] });
  const server = spawn(process.execPath, [SERVER], { env: { ...process.env, PORT: '0' } });
  process.on('exit', () => server.kill());
  const [url] = String(await once(server.stdout, 'data')).match(/http:\S+/)!;
  const page = await browser.newPage({ viewport: { width: 1440, height: 960 } });
  await page.goto(`${url}#${feed}`);
  await page.getByLabel('Speed').selectOption('100000');

  const figure = async (name: string) =>
    parseFloat((await page.locator(`dt:text-is("${name}") + dd`).innerText()).replaceAll(',', ''));
  while (!((await figure('Rows so far')) >= WARM_UP_ROWS)) await page.waitForTimeout(500);

  let updates = 0;
  const [frames, rates, cycles]: number[][] = [[], [], []];
  const quantile = (values: number[], p: number) =>
    values.toSorted((a, b) => a - b)[Math.round((values.length - 1) * p)].toFixed(1);
  return {
    async prepare() {
      rates.push(await figure('Rows a second'));
      cycles.push(await figure('Cycle time'));
    },
    async run() {
      const timed = await page.evaluate(timeFrames, FRAMES_PER_RUN);
      frames.push(...timed.times);
      updates += timed.updates;
    },
    notes: () => ({
      'rows a second': Math.round(Number(quantile(rates, 0.5))),
      'cycle ms': quantile(cycles, 0.5),
      'updates shown a second': ((1000 * updates) / frames.reduce((sum, time) => sum + time)).toFixed(1),
      'frame ms at 50, 95, 99, 100%': [0.5, 0.95, 0.99, 1].map((p) => quantile(frames, p)).join(' / '),
      'frames within 20 ms (aim 95%)': `${((100 * frames.filter((time) => time <= 20).length) / frames.length).toFixed(1)}%`,
    }),
  };
}

export default {
  summary: `${FRAMES_PER_RUN} frames of the kitchen sink in headless Chromium, fed 100,000 rows a second`,
  contenders: { market: () => watch('market'), flights: () => watch('flights') },
} satisfies Workload;
