export interface Bar {
  readonly workload: string;
  readonly peer: string;
  /** How many times as fast as that peer Tickframe was. */
  readonly ratio: number;
}

/** One part of a chart: SVG elements, placed from its own top left corner. */
export interface Panel {
  readonly height: number;
  readonly elements: readonly string[];
}

export const WIDTH = 720;
export const [GAIN, LOSS] = ['#2f81f7', '#d9730d'];
const [LABELS, ROW, DECADE, MARGIN] = [150, 24, 95, 36];

/** An SVG of the panels from top to bottom, legible on light and dark pages. */
export function chartOf(panels: readonly Panel[]): string {
  const lines: string[] = [];
  let top = 0;
  for (const { height, elements } of panels) {
    lines.push(`<g transform="translate(0 ${top})">`, ...elements, '</g>');
    top += height;
  }
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${top}" width="${WIDTH}" font-family="sans-serif" font-size="13" fill="#768390">`,
    ...lines,
    '</svg>\n',
  ].join('\n');
}

/** Bars on a log scale. They start at a tie, so a loss points left. */
export function barPanel(bars: readonly Bar[]): Panel {
  const xOf = (ratio: number): number => Math.round(LABELS + DECADE * Math.log10(ratio));
  const bottom = MARGIN + ROW * bars.length;
  const scale = [1, 10, 100, 1000, 10_000].map(
    (ratio) =>
      `<path d="M${xOf(ratio)} ${MARGIN - 4}V${bottom}" stroke="#8884"/>` +
      `<text x="${xOf(ratio)}" y="${bottom + 16}" text-anchor="middle">${ratio.toLocaleString('en-US')}×</text>`,
  );
  const rows = bars.map(({ workload, peer, ratio }, i) => {
    const y = MARGIN + ROW * i;
    const [left, right] = [Math.min(xOf(1), xOf(ratio)), Math.max(xOf(1), xOf(ratio))];
    const figure = Number(ratio.toPrecision(2)).toLocaleString('en-US');
    return (
      `<text x="12" y="${y + 14}">${workload}</text>` +
      `<rect x="${left}" y="${y + 2}" width="${right - left + 1}" height="16" fill="${ratio < 1 ? LOSS : GAIN}"/>` +
      `<text x="${right + 8}" y="${y + 14}">${figure}× ${peer}</text>`
    );
  });
  const title =
    '<text x="12" y="18" font-weight="bold">Tickframe’s speed as a multiple of the fastest peer’s (log scale)</text>';
  return { height: bottom + 28, elements: [title, ...scale, ...rows] };
}
