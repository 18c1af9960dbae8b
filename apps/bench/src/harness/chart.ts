export interface Bar {
  readonly workload: string;
  readonly peer: string;
  /** How many times as fast as that peer Tickframe was. */
  readonly ratio: number;
}

const [WIDTH, LABELS, ROW, DECADE, MARGIN] = [720, 150, 24, 95, 36];

/** An SVG bar chart on a log scale, legible on light and dark pages. Bars start at a tie, so a loss points left. */
export function chartOf(bars: readonly Bar[]): string {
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
      `<rect x="${left}" y="${y + 2}" width="${right - left + 1}" height="16" fill="${ratio < 1 ? '#d9730d' : '#2f81f7'}"/>` +
      `<text x="${right + 8}" y="${y + 14}">${figure}× ${peer}</text>`
    );
  });
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${bottom + 28}" width="${WIDTH}" font-family="sans-serif" font-size="13" fill="#768390">`,
    '<text x="12" y="18" font-weight="bold">Tickframe’s speed as a multiple of the fastest peer’s (log scale)</text>',
    ...scale,
    ...rows,
    '</svg>\n',
  ].join('\n');
}
