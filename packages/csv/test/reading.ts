import { readCsv, readCsvBatches } from '../src/index.js';

export async function* inPieces(bytes, nextSize) {
  for (let at = 0; at < bytes.length;) yield bytes.subarray(at, (at += nextSize()));
}

export const contentsOf = (table) => ({ columns: table.columns, rows: table.toRows() });

/** The type and the values of a column of these cells, beside one that keeps empty cells from being empty rows. */
export async function readCells(cells, options = {}) {
  const delimiter = options.delimiter ?? '\t';
  const table = await readCsv(['A', ...cells].map((cell) => `${cell}${delimiter}x\n`).join(''), options);
  return [table.columns[0].type, table.toColumns().A];
}

export async function warningsOf(text) {
  const warnings = [];
  await readCsv(text, { onWarning: (message) => warnings.push(message) });
  return warnings;
}

/** The columns and the warnings. */
export async function read(input, options = {}) {
  const warnings = [];
  const table = await readCsv(input, { ...options, onWarning: (message) => warnings.push(message) });
  return { columns: table.toColumns(), warnings };
}

/** The same, from the batches of a stream that is cut every `size` bytes. */
export async function readInBatches(text, size, options = {}) {
  const [columns, warnings] = [{}, []];
  const settings = { ...options, onWarning: (message) => warnings.push(message) };
  for await (const batch of readCsvBatches(
    inPieces(Buffer.from(text), () => size),
    settings,
  ))
    for (const [name, values] of Object.entries(batch.toColumns())) (columns[name] ??= []).push(...values);
  return { columns, warnings };
}
