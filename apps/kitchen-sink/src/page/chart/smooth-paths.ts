import type uPlot from 'uplot';

/** The EMA and the band are smooth, so a point every few pixels draws them. Every point would cost most of a frame. */
const SPACING = 3;

/** The canvas positions of a series, thinned. */
function outline(plot: uPlot, series: number): [x: number, y: number][] {
  const [times, values] = [plot.data[0], plot.data[series]];
  const points: [number, number][] = [];
  let lastX = -Infinity;
  for (let i = 0; i < times.length; i++) {
    const [x, value] = [plot.valToPos(times[i], 'x', true), values[i]];
    if (typeof value !== 'number' || (x - lastX < SPACING && i < times.length - 1)) continue;
    points.push([(lastX = x), plot.valToPos(value, 'y', true)]);
  }
  return points;
}

function pathThrough(points: [x: number, y: number][]): Path2D {
  const path = new Path2D();
  for (const [x, y] of points) path.lineTo(x, y);
  return path;
}

/** uPlot keeps a path inside the axes only when given a clip. */
function axesOf({ bbox }: uPlot): Path2D {
  const clip = new Path2D();
  clip.rect(bbox.left, bbox.top, bbox.width, bbox.height);
  return clip;
}

export const smoothLine: uPlot.Series.PathBuilder = (plot, series) => ({
  stroke: pathThrough(outline(plot, series)),
  clip: axesOf(plot),
});

/** The area between a series and the one before it. */
export const smoothBand: uPlot.Series.PathBuilder = (plot, series) => ({
  fill: pathThrough([...outline(plot, series - 1), ...outline(plot, series).reverse()]),
  clip: axesOf(plot),
});
