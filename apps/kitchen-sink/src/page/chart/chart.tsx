import { useSeries } from '@tickframe/react';
import type { Client } from '@tickframe/remote';
import { useMemo, useRef, useState } from 'react';
import { cellText, hundredths, whole } from '../format.js';
import { StateNotice } from '../panels/state-notice.js';
import { useSize } from '../use-size.js';
import { Plot, type Range } from './plot.js';

interface Props {
  readonly client: Client;
  readonly name: string;
  readonly x: string;
  /** The table also has the columns EMA, Low and High. */
  readonly y: string;
  readonly band: string;
  formatTime(time: number): string;
}

/** Below this the times of rows cannot be told apart. */
const NARROWEST_MILLIS = 10;

export function Chart({ client, name, x, y, band, formatTime }: Props) {
  const frame = useRef<HTMLDivElement>(null);
  const { width, height } = useSize(frame);
  const [range, setRange] = useState<Range>();
  const [pointedTime, setPointedTime] = useState<number>();
  const table = useMemo(() => client.table(name), [client, name]);
  const state = useSeries(table, { x, y: [y, 'EMA', 'Low', 'High'], width, range });
  const [times, values, means] = state.data;
  const [from, to] = range ?? [times[0], times.at(-1)!];
  // The legend reads the point under the pointer, or else the last one in view.
  const read = times.findLastIndex((time) => time <= (pointedTime ?? to));

  return (
    <>
      <div className="controls caption">
        <div className="legend">
          <span className="key">
            {y} <b>{cellText(values[read], hundredths)}</b>
          </span>
          <span className="key ema">
            EMA <b>{cellText(means[read], hundredths)}</b>
          </span>
          <span className="key band">{band}</span>
          <time>{cellText(times[read], formatTime)}</time>
        </div>
      </div>
      <div ref={frame} className="fill">
        {width > 0 && (
          <Plot data={state.data} {...{ width, height, range }} onZoom={setRange} onPoint={setPointedTime} />
        )}
        <StateNotice {...state} size={times.length} />
      </div>
      <div className="controls caption">
        <span>
          <b>{whole(times.length)}</b> points stand for <b>{whole(state.sourceSize)}</b> rows
        </span>
        <div className="controls">
          <span className="for-mouse">{range ? 'Double-click to reset' : 'Drag to zoom'}</span>
          <button
            disabled={!(to - from > NARROWEST_MILLIS)}
            onClick={() => setRange([Math.floor((from + to) / 2), to])}
          >
            Zoom in
          </button>
          <button disabled={!range} onClick={() => setRange(undefined)}>
            Reset
          </button>
        </div>
      </div>
    </>
  );
}
