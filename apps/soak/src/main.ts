import assert from 'node:assert/strict';
import { setImmediate } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { chunkPool } from '@tickframe/chunk';
import { Referent } from '@tickframe/liveness';
import { leaksIn, measureMemory, type Memory, MIN_READINGS } from './memory.js';
import { Soak } from './soak.js';

const REPORTS = 10;
const CYCLES_PER_CHECK = 20;
/** Until then, pools and scratch buffers are still filling. */
const WARM_UP_CYCLES = 2000;

const { values: flags } = parseArgs({
  options: { minutes: { type: 'string', default: '10' }, seed: { type: 'string', default: '1' } },
});
const [minutes, seed] = [Number(flags.minutes), Number(flags.seed)];
if (!(minutes > 0) || !Number.isInteger(seed) || globalThis.gc === undefined) {
  console.error('Usage: npm run soak -- [--minutes N] [--seed N]');
  process.exit(2);
}

async function settledMemory(): Promise<Memory> {
  // Buffers are freed a collection after the objects that hold them.
  for (let i = 0; i < 3; i++) await setImmediate(globalThis.gc!());
  return measureMemory();
}

const soak = new Soak(seed);
const start = performance.now();
const readings: Memory[] = [];
for (let report = 1; report <= REPORTS; report++) {
  do {
    // Views send their events between cycles.
    for (let i = 0; i < CYCLES_PER_CHECK; i++) await setImmediate(soak.cycle());
    soak.check();
  } while (performance.now() - start < (report / REPORTS) * minutes * 60_000);
  const { cycles } = soak.graph.stats();
  const facts = [`${cycles} cycles`, `${soak.churn.rowsWritten} rows written`];
  if (cycles >= WARM_UP_CYCLES) {
    const memory = await settledMemory();
    readings.push(memory);
    for (const [kind, bytes] of Object.entries(memory)) facts.push(`${kind} ${(bytes / 1e6).toFixed(2)} MB`);
  }
  console.log(`${String(10 * report).padStart(3)}%  ${facts.join(', ')}`);
}

soak.close();
const held = { nodes: soak.graph.stats().nodes.length, referents: Referent.aliveCount, chunks: chunkPool.outstanding };
assert.deepEqual(held, { nodes: 0, referents: 0, chunks: 0 }, `Still held after closing: ${JSON.stringify(held)}`);
if (readings.length < MIN_READINGS) {
  console.log('Every update was valid, and closing left nothing held. The run was too short to judge memory.');
} else {
  const leaks = leaksIn(readings);
  assert.ok(leaks.length === 0, leaks.join(' '));
  console.log('Every update was valid, data stayed flat, and closing left nothing held.');
}
