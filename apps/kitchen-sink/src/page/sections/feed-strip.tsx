import { useViewport } from '@tickframe/react';
import type { Client } from '@tickframe/remote';
import { useEffect, useMemo, useState } from 'react';
import type { FeedStats, VerbTime } from '../../messages.js';
import type { Engine } from '../engine.js';
import { tenths, whole } from '../format.js';

const RATES = [1000, 10_000, 100_000, 250_000];

function useFirstRows<Row extends object>(client: Client, name: string) {
  const table = useMemo(() => client.table<Row>(name), [client, name]);
  return useViewport(table, { start: 0, end: 10 }).rows;
}

const milliseconds = (millis: number): string => `${tenths(millis)} ms`;

function Figure({ name, value, format }: { name: string; value?: number | null; format(value: number): string }) {
  return (
    <div>
      <dt>{name}</dt>
      <dd>{typeof value === 'number' ? format(value) : '–'}</dd>
    </div>
  );
}

/** The feed's controls, and how the engine keeps up. */
export function FeedStrip({ engine, onRestart }: { readonly engine: Engine; onRestart(): void }) {
  const [rate, setRate] = useState(10_000);
  const [isPaused, setIsPaused] = useState(false);
  const stats = useFirstRows<FeedStats>(engine.client, 'stats').at(0);
  const slowest = useFirstRows<VerbTime>(engine.client, 'slowest');
  useEffect(() => void engine.call('setRate', isPaused ? 0 : rate), [engine, isPaused, rate]);

  return (
    <div className="strip">
      <div className="controls pace">
        <button className="primary" onClick={stats?.isFinished ? onRestart : () => setIsPaused(!isPaused)}>
          {stats?.isFinished ? 'Replay' : isPaused ? 'Resume' : 'Pause'}
        </button>
        <select aria-label="Speed" value={rate} onChange={({ target }) => setRate(Number(target.value))}>
          {RATES.map((one) => (
            <option key={one} value={one}>
              {whole(one)} rows a second
            </option>
          ))}
        </select>
      </div>
      <dl>
        <Figure name="Rows a second" value={stats?.rowsPerSecond} format={whole} />
        <Figure name="Cycle time" value={stats?.cycleMillis} format={milliseconds} />
        <Figure name="Rows so far" value={stats?.rowsFed} format={whole} />
        <div className="slowest">
          <dt>Slowest tables in a cycle, by verb</dt>
          <dd>
            {slowest.map(({ Verb, Millis }) => (
              <code key={Verb}>
                <b>{Verb}</b> {milliseconds(Millis)}
              </code>
            ))}
          </dd>
        </div>
      </dl>
    </div>
  );
}
