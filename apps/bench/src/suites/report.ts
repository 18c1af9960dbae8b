import { cellsBy, countedCells, geometricMean, isMatrix, type MeasuredCell, ratioOf } from './outcome.js';
import type { Suite } from './suite.js';

const WEAKEST_SHOWN = 5;

/** Rounds down, so that a ratio which misses its goal never reads as the goal. */
export function ratioText(ratio: number): string {
  if (ratio > 0 && ratio < 0.01) return 'under 0.01';
  const places = ratio < 10 ? 2 : 1;
  return (Math.floor(ratio * 10 ** places + 1e-9) / 10 ** places).toFixed(places);
}

/** Markdown: a table for each section, then the figures. A run of only some cells shows times, and judges no goal of the suite. */
export function suiteReport(cells: readonly MeasuredCell[], goals: Suite['goals'], isPartial: boolean): string {
  const tables = cellsBy(cells, ({ group }) => group.section).map(([title, section]) =>
    isMatrix(section) && !isPartial ? ratioMatrix(title, section) : timeList(title, section, isPartial),
  );
  const lines = [
    ...figureLines(countedCells(cells), isPartial ? null : goals),
    ...cells.flatMap(({ id, group: { ownGoal }, outcome }) => {
      if ('fault' in outcome) return [`${id} ${outcome.fault}`];
      if (ownGoal === undefined) return [];
      const ratio = ratioOf(outcome);
      return [`${id}, by itself: ${ratioText(ratio)}${verdict(`at least ${ownGoal}`, ratio >= ownGoal)}`];
    }),
  ];
  return [...tables, lines.map((line) => `- ${line}`).join('\n')].join('\n\n').trimEnd();
}

function figureLines(cells: readonly MeasuredCell[], goals: Suite['goals'] | null): string[] {
  if (cells.length < 2) return [];
  const sorted = cells.toSorted((a, b) => ratioOf(a.outcome) - ratioOf(b.outcome));
  const ratios = sorted.map(({ outcome }) => ratioOf(outcome));
  const mean = geometricMean(cells);
  const weakest = sorted.slice(0, WEAKEST_SHOWN).map((cell) => `${cell.id} ${cellText(cell)}`);
  const lines = [
    `Geometric mean of ${cells.length}: ${ratioText(mean)}${goals ? verdict(`at least ${goals.mean}`, mean >= goals.mean) : ''}`,
    `Range: ${ratioText(ratios[0])} to ${ratioText(ratios.at(-1)!)}`,
    `At 1 or more: ${ratios.filter((ratio) => ratio >= 1).length}`,
    `Weakest: ${weakest.join(', ')}`,
  ];
  if (goals === null) return lines;
  const low = ratios.filter((ratio) => ratio < goals.each).length;
  return [...lines, `Under ${goals.each}: ${low}${verdict('none', low === 0)}`];
}

function verdict(goal: string, isMet: boolean): string {
  return ` (goal: ${goal}) ${isMet ? 'met' : 'MISSED'}`;
}

function cellText({ outcome }: MeasuredCell): string {
  return 'fault' in outcome ? 'FAULT' : ratioText(ratioOf(outcome));
}

function ratioMatrix(title: string, section: readonly MeasuredCell[]): string {
  const rows = cellsBy(section, ({ group }) => group.name).map(([name, row]) => [name, ...row.map(cellText)]);
  return markdownTable([title, ...section[0].group.questions], rows);
}

function timeList(title: string, section: readonly MeasuredCell[], showsIds: boolean): string {
  const millis = (time: number): string => time.toFixed(time < 10 ? 1 : 0);
  const rows = section.map((cell) => {
    const { id, question, outcome } = cell;
    const times = 'fault' in outcome ? ['', ''] : [millis(outcome.tickframe), millis(outcome.duckdb)];
    return [showsIds ? id : question, ...times, cellText(cell)];
  });
  return markdownTable([title, 'Tickframe ms', 'DuckDB ms', 'Ratio'], rows);
}

function markdownTable(header: readonly string[], rows: readonly (readonly string[])[]): string {
  const widths = header.map((_, c) => Math.max(3, ...[header, ...rows].map((row) => row[c].length)));
  return [header, widths.map((width) => '-'.repeat(width)), ...rows]
    .map((row) => `| ${row.map((text, c) => text.padEnd(widths[c])).join(' | ')} |`)
    .join('\n');
}
