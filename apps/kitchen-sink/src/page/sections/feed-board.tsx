import { useQuery } from '@tickframe/react';
import { useState } from 'react';
import type { FeedName } from '../../messages.js';
import { startEngine } from '../engine.js';
import { Notice } from '../panels/notice.js';
import { FeedPanels, type Panels } from './feed-panels.js';
import { FeedStrip } from './feed-strip.js';

interface Props {
  readonly feed: FeedName;
  readonly loading: string;
  readonly credit: string;
  readonly panels: Panels;
}

/** Runs a feed in a worker of its own for as long as it is on the page. */
export function FeedBoard({ feed, loading, credit, panels }: Props) {
  const [run, setRun] = useState(0);
  const restart = () => setRun(run + 1);
  const { value: engine, error } = useQuery(
    async (own) => {
      const started = own(await startEngine());
      await started.call('openFeed', feed);
      return started;
    },
    [feed, run],
  );
  return (
    <div className="board">
      {error ? (
        <Notice kind="error">
          {error.message}
          <button onClick={restart}>Try again</button>
        </Notice>
      ) : engine ? (
        <>
          <FeedStrip engine={engine} onRestart={restart} />
          <FeedPanels client={engine.client} panels={panels} />
        </>
      ) : (
        <Notice kind="loading">{loading}</Notice>
      )}
      <footer>{credit}</footer>
    </div>
  );
}
