// Measures the cells of a suite that match a pattern, and prints a line of JSON for each:
//   node --expose-gc dist/suites/measure.js SUITE [PATTERN]
import { loadWorkload } from '../harness/catalog.js';
import { openDuckDb } from '../peers/duckdb.js';
import { contest } from './contest.js';
import { cellsOf, type Suite } from './suite.js';

const [name, pattern] = process.argv.slice(2);
const cells = cellsOf((await loadWorkload(name)) as Suite, pattern);
const duckdb = await openDuckDb({});
await duckdb.run('SET threads = 2');

// One process takes every group, so that no query runs on code that was compiled for its types alone.
for (const group of new Set(cells.map((cell) => cell.group))) {
  const attemptsFor = await group.load(duckdb);
  for (const { id, question } of cells.filter((cell) => cell.group === group)) {
    console.log(JSON.stringify([id, await contest(attemptsFor(question))]));
  }
}
