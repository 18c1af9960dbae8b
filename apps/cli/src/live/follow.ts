import { resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { readCsvBatches } from '@tickframe/csv';
import { detectFormat } from '@tickframe/file-io/internal';
import { readJsonBatches } from '@tickframe/json';
import type { Table as Batch } from '@tickframe/table';
import { formatOfPath, type ReadTableOptions } from 'tickframe/node';
import { UsageError } from '../arguments.js';
import { explained } from '../output/messages.js';
import type { Output } from '../output/results.js';
import type { Plan } from '../query/plan.js';
import { Display } from './display.js';
import { growingFile, Truncated } from './growing-file.js';
import { LiveQuery } from './live-query.js';

/** A result is shown when the input pauses for this long, and at least once a second while it does not. */
const PAUSE_MILLIS = 30;
const BUSY_MILLIS = 1000;

const BATCH_READERS = new Map([
  ['csv', readCsvBatches],
  ['tsv', readCsvBatches],
  ['json', readJsonBatches],
  ['jsonl', readJsonBatches],
]);

/** Keeps the query current as a file grows, or until standard input ends. */
export async function follow(file: string, options: ReadTableOptions, plan: Plan, output: Output): Promise<void> {
  if (output.isBinary && output.path === undefined)
    throw new UsageError(`--follow needs --output for ${output.format}.`);
  if (output.path !== undefined && resolve(output.path) === resolve(file)) {
    throw new UsageError('--follow cannot write to the file that it reads.');
  }
  const display = new Display(output, plan.onlyAppends, options.name!);
  const onWarning = (message: string): void => display.note(`warning: ${message}`);
  for (;;) {
    const query = new LiveQuery(plan);
    display.start();
    try {
      return await feed(await batchesOf(file, { ...options, onWarning }), query, display);
    } catch (error) {
      display.stop(query);
      if (!(error instanceof Truncated)) throw explained(error, `read ${options.name}`);
      display.note(`${file} was truncated or replaced. Starting again from its top.`);
    } finally {
      query.close();
    }
  }
}

async function batchesOf(file: string, { format: given, ...options }: ReadTableOptions): Promise<AsyncIterator<Batch>> {
  const input = file === '-' ? process.stdin : growingFile(file);
  const named = given ?? formatOfPath(file);
  const [format, bytes] = named === undefined ? await detectFormat(input, options) : [named, input];
  const readBatches = BATCH_READERS.get(format);
  if (readBatches === undefined) throw new UsageError(`--follow reads CSV and JSON Lines, not ${format}.`);
  return readBatches(bytes, options);
}

async function feed(batches: AsyncIterator<Batch>, query: LiveQuery, display: Display): Promise<void> {
  let due = Infinity;
  for (;;) {
    const next = batches.next();
    if (due < Infinity) {
      const isFlowing = await Promise.race([
        next.then(({ done }) => !done).catch(() => false),
        sleep(PAUSE_MILLIS, false),
      ]);
      if (!isFlowing || performance.now() > due) {
        await display.show(query);
        due = Infinity;
      }
    }
    const { done, value: batch } = await next;
    if (done) return;
    query.add(batch);
    batch.close();
    due = Math.min(due, performance.now() + BUSY_MILLIS);
  }
}
