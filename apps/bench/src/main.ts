import { writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { type Condition, CONDITIONED_WORKLOADS, CONDITIONS } from './conditions/condition.js';
import { loadWorkload, workloadNames } from './harness/catalog.js';
import { type Bar, barPanel, chartOf, type Panel } from './harness/chart.js';
import type { Measurement } from './harness/measure.js';
import { runScript } from './harness/process.js';
import { goalLine, measurementLine, sameAnswer } from './harness/report.js';
import type { Workload } from './harness/workload.js';
import { installPeers } from './peers/install.js';
import { dotPanel } from './suites/chart.js';
import { suiteReport } from './suites/report.js';
import { runSuite } from './suites/run.js';
import { cellsOf, type Suite } from './suites/suite.js';

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    only: { type: 'string' },
    cells: { type: 'string' },
    limit: { type: 'string', default: '90' },
    condition: { type: 'string', default: 'plain' },
    rounds: { type: 'string', default: '1' },
    chart: { type: 'string' },
  },
});
/** A contender that takes longer than this has only one round. */
const SLOW_ROUND_MILLIS = 15_000;
const PEERS = ['perspective', 'db-ivm', 'duckdb', 'polars', 'arquero'];
if (!Object.hasOwn(CONDITIONS, flags.condition)) {
  refuse(`There is no condition named "${flags.condition}". Choose from: ${Object.keys(CONDITIONS).join(', ')}`);
}
const rounds = Math.max(1, Math.floor(Number(flags.rounds)) || 1);
const condition = flags.condition as Condition;
const known = condition === 'plain' ? workloadNames() : CONDITIONED_WORKLOADS;
const unknown = positionals.find((name) => !known.includes(name));
if (unknown !== undefined) refuse(`There is no workload named "${unknown}". Choose from: ${known.join(', ')}`);
const names = positionals.length > 0 ? positionals : known;
const workloads = await Promise.all(names.map(async (name) => [name, await loadWorkload(name)] as const));
const selected = flags.cells === undefined ? workloads : workloads.filter(([, workload]) => hasChosenCells(workload));
if (selected.length === 0)
  refuse(`No cell matches "${flags.cells}". A suite's cells have names such as fewInts/median.`);

installPeers();
console.log(`Node ${process.versions.node}, ${cpus().length} cores, ${cpus()[0].model}`);
if (condition !== 'plain') console.log(`Every workload runs ${CONDITIONS[condition]}.`);
const bars: Bar[] = [];
const panels: Panel[] = [];
for (const [name, workload] of selected) {
  console.log(`\n${name}: ${workload.summary}`);
  if ('groups' in workload) reportSuite(name, workload);
  else reportWorkload(name, workload);
}
if (bars.length > 0) panels.push(barPanel(bars));
if (flags.chart !== undefined) writeFileSync(flags.chart, chartOf(panels));

function refuse(message: string): never {
  console.error(message);
  process.exit(2);
}

function hasChosenCells(workload: Workload | Suite): boolean {
  try {
    return 'groups' in workload && cellsOf(workload, flags.cells).length > 0;
  } catch (error) {
    return refuse(`--cells takes a regular expression. ${(error as Error).message}`);
  }
}

function reportSuite(name: string, suite: Suite): void {
  if (flags.only !== undefined)
    return console.log('  Left out, since --only chooses contenders and a suite needs both.');
  const cells = runSuite(name, suite, { pattern: flags.cells, rounds, limit: Number(flags.limit) });
  console.log(`\n${suiteReport(cells, suite.goals, flags.cells !== undefined)}`);
  if (cells.some(({ outcome }) => 'fault' in outcome)) process.exitCode = 1;
  panels.push(dotPanel(name, cells));
}

function reportWorkload(name: string, { contenders, goals = [] }: Workload): void {
  const medians: Record<string, number> = {};
  let reference: readonly number[] | undefined;
  const chosen = Object.keys(contenders).filter((one) => flags.only?.split(',').includes(one) ?? true);
  for (const [contender, measurement] of measureInRounds(name, chosen)) {
    if (typeof measurement === 'string') {
      console.log(`  ${contender.padEnd(24)}${measurement}`);
      continue;
    }
    console.log(measurementLine(contender, measurement));
    const { answer } = measurement;
    if (answer === undefined || isExempt(contender) || sameAnswer((reference ??= answer), answer)) {
      medians[contender] = measurement.median;
    } else {
      console.log(
        `  ${contender} DISAGREES: ${answer.slice(0, 6).join(', ')} against ${reference.slice(0, 6).join(', ')}`,
      );
      process.exitCode = 1;
    }
  }
  for (const line of goals.map((goal) => goalLine(goal, medians))) if (line !== null) console.log(line);
  const [peer] = PEERS.filter((one) => one in medians).sort((a, b) => medians[a] - medians[b]);
  if (peer && medians.tickframe) bars.push({ workload: name, peer, ratio: medians[peer] / medians.tickframe });
}

function isExempt(contender: string): boolean {
  return condition === 'nulls' && contender === 'loop';
}

/** Contenders take turns, so that a busy spell on the machine falls on all. Each is given its middle round. */
function measureInRounds(name: string, contenders: readonly string[]): [string, Measurement | string][] {
  const entries = contenders.map((contender) => ({ contender, all: [] as Measurement[], failure: '', isSlow: false }));
  for (let round = 0; round < rounds; round++) {
    for (const entry of entries.filter(({ failure, isSlow }) => !failure && !isSlow)) {
      const start = performance.now();
      const outcome = measure(name, entry.contender);
      entry.isSlow = performance.now() - start > SLOW_ROUND_MILLIS;
      if (typeof outcome === 'string') entry.failure = outcome;
      else entry.all.push(outcome);
    }
  }
  return entries.map(({ contender, all, failure }) => [
    contender,
    failure || all.sort((a, b) => a.median - b.median)[all.length >> 1],
  ]);
}

function measure(name: string, contender: string): Measurement | string {
  const script = new URL('harness/measure.js', import.meta.url);
  const env = { ...process.env, BENCH_CONDITION: isExempt(contender) ? 'plain' : condition };
  const { status, stdout, stderr, isLate } = runScript(script, [name, contender], Number(flags.limit), env);
  if (status === 0) return JSON.parse(stdout.trim().split('\n').at(-1)!) as Measurement;
  if (isLate) return `no answer in ${flags.limit} s`;
  process.exitCode = 1;
  return `FAILED\n${stderr.slice(-1500)}`;
}
