import { useSyncExternalStore } from 'react';
import { Flights } from './sections/flights.js';
import { Market } from './sections/market.js';
import { OwnFile } from './sections/own-file.js';
import { Server } from './sections/server.js';

const SECTIONS = { '#market': 'Market', '#flights': 'Flights', '#file': 'Your file', '#server': 'Server' };

function onHashChange(listener: () => void): () => void {
  addEventListener('hashchange', listener);
  return () => removeEventListener('hashchange', listener);
}

export function App() {
  const current = useSyncExternalStore(onHashChange, () => (location.hash in SECTIONS ? location.hash : '#market'));
  return (
    <>
      <header className="masthead">
        <img src="/icon.svg" alt="" width={28} height={28} />
        <h1>Tickframe</h1>
        <p>Write a query once, and its result stays current.</p>
        <nav aria-label="Sources">
          {Object.entries(SECTIONS).map(([hash, title]) => (
            <a key={hash} href={hash} aria-current={hash === current ? 'page' : undefined}>
              {title}
            </a>
          ))}
        </nav>
      </header>
      <main>
        {current === '#market' && <Market />}
        {current === '#flights' && <Flights />}
        {/* A feed can start again, but these hold what the user gave them, so they stay mounted. */}
        <div hidden={current !== '#file'}>
          <OwnFile />
        </div>
        <div hidden={current !== '#server'}>
          <Server />
        </div>
      </main>
    </>
  );
}
