import { readCsv } from '../src/index.js';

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
