import { useEffect, useRef } from 'react';
import uPlot from 'uplot';
import 'uplot/dist/uPlot.min.css';
import { smoothBand, smoothLine } from './smooth-paths.js';

export type Range = readonly [from: number, to: number];

interface Props {
  /** Epoch milliseconds, then the value, its EMA, and the low and high edges of the band. */
  readonly data: uPlot.AlignedData;
  readonly width: number;
  readonly height: number;
  readonly range: Range | undefined;
  onZoom(range: Range | undefined): void;
  /** Gets the time under the pointer. */
  onPoint(time: number | undefined): void;
}

/** The canvas cannot use CSS variables. Looking one up makes the browser restyle the page, so it is done once. */
const colours = new Map<string, string>();
const colour = (name: string) => () => {
  if (!colours.has(name)) colours.set(name, getComputedStyle(document.body).getPropertyValue(name));
  return colours.get(name)!;
};

const AXIS: uPlot.Axis = {
  stroke: colour('--muted'),
  grid: { stroke: colour('--line'), width: 1 },
  ticks: { show: false },
};
/** From ticks this many milliseconds apart, this label. */
const TIME_LABELS = [
  [86_400_000, '{D} {MMM}'],
  [3_600_000, '{D} {MMM} {HH}:{mm}'],
  [60_000, '{HH}:{mm}'],
  [1000, '{HH}:{mm}:{ss}'],
  [0, '{mm}:{ss}.{fff}'],
];
const SERIES: uPlot.Series[] = [
  {},
  ...[
    { stroke: colour('--accent') },
    { stroke: colour('--second'), width: 2, paths: smoothLine },
    { paths: () => null },
    { fill: colour('--band'), paths: smoothBand },
  ].map((series) => ({ ...series, points: { show: false } })),
];

export function Plot({ data, width, height, range, onZoom, onPoint }: Props) {
  const host = useRef<HTMLDivElement>(null);
  const plot = useRef<uPlot>(null);

  useEffect(() => {
    function zoomToSelection(self: uPlot): void {
      const { left, width } = self.select;
      const [from, to] = [Math.floor(self.posToVal(left, 'x')), Math.ceil(self.posToVal(left + width, 'x'))];
      if (width > 4 && from < to) onZoom([from, to]);
      self.setSelect({ left: 0, top: 0, width: 0, height: 0 }, false);
    }
    function point(self: uPlot): void {
      const { left = -1 } = self.cursor;
      onPoint(left < 0 ? undefined : self.posToVal(left, 'x'));
    }
    const axis = { ...AXIS, font: `11px ${getComputedStyle(document.body).fontFamily}` };
    const options: uPlot.Options = {
      width: 0,
      height: 0,
      ms: 1,
      tzDate: (time) => uPlot.tzDate(new Date(time), 'Etc/UTC'),
      padding: [12, 16, 0, 0],
      legend: { show: false },
      cursor: { y: false, points: { show: false }, drag: { setScale: false }, bind: { dblclick: () => null } },
      axes: [{ ...axis, size: 28, space: 90, values: TIME_LABELS }, axis],
      series: SERIES,
      hooks: { setSelect: [zoomToSelection], setCursor: [point] },
    };
    const made = (plot.current = new uPlot(options, [[], [], [], [], []], host.current!));
    const scheme = matchMedia('(prefers-color-scheme: dark)');
    const redraw = () => {
      colours.clear();
      made.redraw();
    };
    colours.clear();
    scheme.addEventListener('change', redraw);
    return () => {
      scheme.removeEventListener('change', redraw);
      made.destroy();
      plot.current = null;
    };
  }, [onZoom, onPoint]);

  useEffect(() => plot.current!.setSize({ width, height }), [width, height]);

  // The grids show a cycle in one frame, and the chart takes the next, so that neither frame runs long.
  const wanted = useRef({ data, range });
  const frame = useRef(0);
  useEffect(() => {
    wanted.current = { data, range };
    frame.current ||= requestAnimationFrame(() => {
      const { data, range } = wanted.current;
      frame.current = 0;
      plot.current?.setData(data, range === undefined);
      if (range) plot.current?.setScale('x', { min: range[0], max: range[1] });
    });
  }, [data, range]);

  return <div ref={host} className="plot" onDoubleClick={() => onZoom(undefined)} />;
}
