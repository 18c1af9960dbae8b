import { expect } from 'vitest';
import { readJson, readJsonBatches } from '../src/index.js';

export async function* inPieces(text, size) {
  const bytes = new TextEncoder().encode(text);
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

async function outcome(input, options) {
  const warnings = [];
  const t = await readJson(input, { ...options, onWarning: (message) => warnings.push(message) });
  return { rows: t.toRows(), types: Object.fromEntries(t.columns.map(({ name, type }) => [name, type])), warnings };
}

/** Reads the text, and checks that it reads the same in pieces, and has as many rows in batches. */
export async function read(text, options = {}) {
  const whole = await outcome(text, options);
  for (const size of [1, 7]) expect(await outcome(inPieces(text, size), options)).toEqual(whole);
  let size = 0;
  for await (const batch of readJsonBatches(inPieces(text, 5), options)) size += batch.size;
  expect(size).toBe(whole.rows.length);
  return whole;
}
