import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { type Condition, CONDITIONED_WORKLOADS, CONDITIONS } from './conditions/condition.js';
import { loadWorkload, workloadNames } from './harness/catalog.js';
import { type Bar, chartOf } from './harness/chart.js';
import type { Measurement } from './harness/measure.js';
import { goalLine, measurementLine, sameAnswer } from './harness/report.js';
import { installPeers } from './peers/install.js';

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    only: { type: 'string' },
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
  console.error(`There is no condition named "${flags.condition}". Choose from: ${Object.keys(CONDITIONS).join(', ')}`);
  process.exit(2);
}
const condition = flags.condition as Condition;
const known = condition === 'plain' ? workloadNames() : CONDITIONED_WORKLOADS;
const unknown = positionals.find((name) => !known.includes(name));
if (unknown !== undefined) {
  console.error(`There is no workload named "${unknown}". Choose from: ${known.join(', ')}`);
  process.exit(2);
}

installPeers();
console.log(`Node ${process.versions.node}, ${cpus().length} cores, ${cpus()[0].model}`);
if (condition !== 'plain') console.log(`Every workload runs ${CONDITIONS[condition]}.`);
const bars: Bar[] = [];
for (const name of positionals.length > 0 ? positionals : known) await runWorkload(name);
if (flags.chart !== undefined) writeFileSync(flags.chart, chartOf(bars));

async function runWorkload(name: string): Promise<void> {
  const { summary, contenders, goals = [] } = await loadWorkload(name);
  console.log(`\n${name}: ${summary}`);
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
  for (let round = 0; round < Math.max(1, Number(flags.rounds) || 1); round++) {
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
  const script = fileURLToPath(new URL('harness/measure.js', import.meta.url));
  const { status, stdout, stderr, error } = spawnSync(
    process.execPath,
    ['--expose-gc', '--max-old-space-size=8192', script, name, contender],
    {
      env: { ...process.env, BENCH_CONDITION: isExempt(contender) ? 'plain' : condition },
      encoding: 'utf8',
      timeout: 1000 * Number(flags.limit),
      killSignal: 'SIGKILL',
    },
  );
  if (status === 0) return JSON.parse(stdout.trim().split('\n').at(-1)!) as Measurement;
  if ((error as NodeJS.ErrnoException | undefined)?.code === 'ETIMEDOUT') return `no answer in ${flags.limit} s`;
  process.exitCode = 1;
  return `FAILED\n${stderr.slice(-1500)}`;
}
