import { GAIN, LOSS, type Panel, WIDTH } from '../harness/chart.js';
import { cellsBy, countedCells, geometricMean, isMatrix, type MeasuredCell, ratioOf } from './outcome.js';
import { ratioText } from './report.js';

const [LEFT, RIGHT, ROW, TOP] = [190, WIDTH - 30, 20, 54];
const TICKS = [0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30, 100, 300, 1000];

/** A dot for each cell's ratio, on a log scale with a line at a tie. Rows are those of the report's tables. */
export function dotPanel(name: string, cells: readonly MeasuredCell[]): Panel {
  const rows = cellsBy(cells, ({ group }) => group.section).flatMap(([title, section]) =>
    cellsBy(section, ({ group, question }) => `${title}: ${isMatrix(section) ? group.name : question}`),
  );
  const ratios = cells.map(({ outcome }) => ratioOf(outcome)).filter((ratio) => ratio > 0);
  const least = TICKS.findLast((tick) => tick <= Math.min(0.3, ...ratios)) ?? Math.min(...ratios);
  const most = TICKS.find((tick) => tick >= Math.max(3, ...ratios)) ?? Math.max(...ratios);
  const xOf = (ratio: number): number =>
    Math.round(LEFT + ((RIGHT - LEFT) * Math.log(ratio / least)) / Math.log(most / least));
  const bottom = TOP + ROW * rows.length;

  const scale = TICKS.filter((tick) => tick >= least && tick <= most).map(
    (tick) =>
      `<path d="M${xOf(tick)} ${TOP - 4}V${bottom}" ${tick === 1 ? 'stroke="#768390" stroke-width="2"' : 'stroke="#8884"'}/>` +
      `<text x="${xOf(tick)}" y="${bottom + 16}" text-anchor="middle">${tick}×</text>`,
  );
  const mark = ({ id, outcome }: MeasuredCell, y: number): string => {
    if ('fault' in outcome)
      return `<text x="${LEFT - 14}" y="${y + 4}" fill="${LOSS}">✕<title>${id}: fault</title></text>`;
    const ratio = ratioOf(outcome);
    return (
      `<circle cx="${xOf(ratio)}" cy="${y}" r="5" fill="${ratio < 1 ? LOSS : GAIN}" fill-opacity="0.75">` +
      `<title>${id}: ${ratioText(ratio)}×</title></circle>`
    );
  };
  const lines = rows.map(([label, row], i) => {
    const y = TOP + ROW * i + ROW / 2;
    const guide = `<text x="12" y="${y + 4}">${label}</text><path d="M${LEFT} ${y}H${RIGHT}" stroke="#8882"/>`;
    return guide + row.map((cell) => mark(cell, y)).join('');
  });
  const counted = countedCells(cells);
  const mean =
    counted.length > 1 ? ` The geometric mean of ${counted.length} is ${ratioText(geometricMean(counted))}×.` : '';
  return {
    height: bottom + 28,
    elements: [
      `<text x="12" y="18" font-weight="bold">${name}: Tickframe’s speed as a multiple of DuckDB’s (log scale)</text>`,
      `<text x="12" y="36">Each dot is a query. Right of the line, Tickframe is faster.${mean}</text>`,
      ...scale,
      ...lines,
    ],
  };
}
