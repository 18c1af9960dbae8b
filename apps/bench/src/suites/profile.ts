// Runs Tickframe's side of one cell again and again, and writes a CPU profile that leaves out loading and DuckDB:
//   node dist/suites/profile.js SUITE GROUP/QUESTION
import { writeFileSync } from 'node:fs';
import { Session } from 'node:inspector/promises';
import { loadWorkload } from '../harness/catalog.js';
import { openDuckDb } from '../peers/duckdb.js';
import { cellsOf } from './suite.js';

const BUDGET_MILLIS = 3000;

const [name, id] = process.argv.slice(2);
const suite = await loadWorkload(name);
const cells = 'groups' in suite ? cellsOf(suite) : [];
const cell = cells.find((one) => one.id === id);
if (cell === undefined) {
  console.error(`${name} has no cell named "${id}". Choose from: ${cells.map((one) => one.id).join(', ')}`);
  process.exit(2);
}
const { tickframe } = (await cell.group.load(await openDuckDb({})))(cell.question);

const session = new Session();
session.connect();
await session.post('Profiler.enable');
await session.post('Profiler.start');
const start = performance.now();
let runs = 0;
for (; performance.now() - start < BUDGET_MILLIS; runs++) {
  await tickframe.prepare?.();
  await tickframe.run();
}
const mean = (performance.now() - start) / runs;
const file = `${id.replace('/', '-')}.cpuprofile`;
writeFileSync(file, JSON.stringify((await session.post('Profiler.stop')).profile));
console.log(`${runs} runs of ${mean.toFixed(1)} ms on average: ${file}`);
