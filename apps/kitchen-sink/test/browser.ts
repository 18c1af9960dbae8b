import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';
import { expect, test } from 'vitest';
import { startPageServer } from './servers.js';

const { TICKFRAME_CHROMIUM, TICKFRAME_REQUIRE_BROWSER, PATH = '' } = process.env;
const executablePath =
  TICKFRAME_CHROMIUM ||
  PATH.split(delimiter)
    .flatMap((folder) => ['chromium', 'chromium-browser', 'google-chrome'].map((name) => join(folder, name)))
    .find(existsSync);

if (!executablePath) {
  const problem = 'Chromium is not on PATH, and TICKFRAME_CHROMIUM is not set';
  if (TICKFRAME_REQUIRE_BROWSER) throw new Error(`The browser tests are required, but ${problem}.`);
  // Vitest drops the console output of a file that runs no test.
  process.stderr.write(`\nSKIPPED the kitchen sink's browser tests: ${problem}.\n\n`);
}

/** A test with a `page`, which fails if the page or a worker logs an error, or if anything is fetched from elsewhere. */
export const browserTest = test
  .extend({
    site: [
      // eslint-disable-next-line no-empty-pattern -- Vitest reads a fixture's needs from this pattern.
      async ({}, use) => {
        const browser = await chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] });
        const { url, stop } = await startPageServer();
        await use({ browser, url });
        await stop();
        await browser.close();
      },
      { scope: 'file' },
    ],
    // eslint-disable-next-line no-empty-pattern -- As above.
    errors: ({}, use) => use([]),
    async page({ site: { browser, url }, errors }, use) {
      const page = await browser.newPage({ baseURL: url, viewport: { width: 1440, height: 960 } });
      page.setDefaultTimeout(60_000);
      page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
      page.on('pageerror', (error) => errors.push(error.message));
      page.on('request', (request) => request.url().includes(url) || errors.push(`Fetched ${request.url()}`));
      await use(page);
      await page.close();
      expect(errors).toEqual([]);
    },
  })
  .skipIf(!executablePath);
