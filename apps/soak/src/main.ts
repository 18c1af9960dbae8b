import assert from 'node:assert/strict';
import { setImmediate } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { chunkPool } from '@tickframe/chunk';
import { Referent } from '@tickframe/liveness';
import { Soak } from './soak.js';

const REPORTS = 10;
const CYCLES_PER_CHECK = 20;
/** Compiled code and pools still settle after the first reports. A leak of 100 bytes a cycle is larger in a full run. */
const ALLOWED_GROWTH_MB = 3;

const { values: flags } = parseArgs({
  options: { minutes: { type: 'string', default: '10' }, seed: { type: 'string', default: '1' } },
});
const [minutes, seed] = [Number(flags.minutes), Number(flags.seed)];
if (!(minutes > 0) || !Number.isInteger(seed) || globalThis.gc === undefined) {
  console.error('Usage: npm run soak -- [--minutes N] [--seed N]');
  process.exit(2);
}

async function megabytesInUse(): Promise<number> {
  // Buffers are freed a collection after the objects that hold them.
  for (let i = 0; i < 3; i++) await setImmediate(globalThis.gc!());
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return (heapUsed + arrayBuffers) / 1e6;
}

const soak = new Soak(seed);
const start = performance.now();
const memory: number[] = [];
for (let report = 1; report <= REPORTS; report++) {
  do {
    // Views send their events between cycles.
    for (let i = 0; i < CYCLES_PER_CHECK; i++) await setImmediate(soak.cycle());
    soak.check();
  } while (performance.now() - start < (report / REPORTS) * minutes * 60_000);
  memory.push(await megabytesInUse());
  const progress = `${soak.graph.stats().cycles} cycles, ${soak.churn.rowsWritten} rows written`;
  console.log(`${String(10 * report).padStart(3)}%  ${memory.at(-1)!.toFixed(1)} MB, ${progress}`);
}

soak.close();
const held = { nodes: soak.graph.stats().nodes.length, referents: Referent.aliveCount, chunks: chunkPool.outstanding };
assert.deepEqual(held, { nodes: 0, referents: 0, chunks: 0 }, `Still held after closing: ${JSON.stringify(held)}`);
const growth = Math.min(...memory.slice(-2)) - Math.max(...memory.slice(1, 4));
assert.ok(growth < ALLOWED_GROWTH_MB, `Memory grew by ${growth.toFixed(1)} MB`);
console.log('Every update was valid, memory stayed flat, and closing left nothing held.');
