import { spawnSync } from 'node:child_process';
import { cpus } from 'node:os';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { loadWorkload, workloadNames } from './harness/catalog.js';
import type { Measurement } from './harness/measure.js';
import { goalLine, measurementLine, sameAnswer } from './harness/report.js';
import { installPeers } from './peers/install.js';

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: { only: { type: 'string' }, limit: { type: 'string', default: '90' } },
});
const known = workloadNames();
const unknown = positionals.find((name) => !known.includes(name));
if (unknown !== undefined) {
  console.error(`There is no workload named "${unknown}". Choose from: ${known.join(', ')}`);
  process.exit(2);
}

installPeers();
console.log(`Node ${process.versions.node}, ${cpus().length} cores, ${cpus()[0].model}`);
for (const name of positionals.length > 0 ? positionals : known) await runWorkload(name);

async function runWorkload(name: string): Promise<void> {
  const { summary, contenders, goals = [] } = await loadWorkload(name);
  console.log(`\n${name}: ${summary}`);
  const medians: Record<string, number> = {};
  let reference: readonly number[] | undefined;
  for (const contender of Object.keys(contenders).filter((one) => flags.only?.split(',').includes(one) ?? true)) {
    const measurement = measure(name, contender);
    if (typeof measurement === 'string') {
      console.log(`  ${contender.padEnd(24)}${measurement}`);
      continue;
    }
    console.log(measurementLine(contender, measurement));
    const { answer } = measurement;
    if (answer === undefined || sameAnswer((reference ??= answer), answer)) {
      medians[contender] = measurement.median;
    } else {
      console.log(
        `  ${contender} DISAGREES: ${answer.slice(0, 6).join(', ')} against ${reference.slice(0, 6).join(', ')}`,
      );
      process.exitCode = 1;
    }
  }
  for (const line of goals.map((goal) => goalLine(goal, medians))) if (line !== null) console.log(line);
}

function measure(name: string, contender: string): Measurement | string {
  const script = fileURLToPath(new URL('harness/measure.js', import.meta.url));
  const { status, stdout, stderr, error } = spawnSync(
    process.execPath,
    ['--expose-gc', '--max-old-space-size=8192', script, name, contender],
    {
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
