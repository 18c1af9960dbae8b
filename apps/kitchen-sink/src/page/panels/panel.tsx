import { type ReactNode, useState } from 'react';
import { Code, verbsOf } from './code.js';

interface Props {
  readonly title: string;
  readonly hint: string;
  readonly query?: string;
  /** The columns that it takes of a wide page's twelve. */
  readonly span: 3 | 4 | 5 | 7 | 12;
  readonly isShort?: boolean;
  readonly children: ReactNode;
}

export function Panel({ title, hint, query, span, isShort, children }: Props) {
  const [showsQuery, setShowsQuery] = useState(false);
  return (
    <section className={`panel span-${span}${isShort ? ' short' : ''}`} aria-label={title}>
      <header>
        <h2>{title}</h2>
        <p>{hint}</p>
      </header>
      <div className="body">
        <div className="body" inert={showsQuery}>
          {children}
        </div>
        {query && showsQuery && <Code text={query} />}
      </div>
      {query && (
        <button
          className="query"
          aria-label="Query"
          aria-expanded={showsQuery}
          onClick={() => setShowsQuery(!showsQuery)}
        >
          <code>{verbsOf(query).join(' › ')}</code>
          {showsQuery ? 'Hide' : 'Query'}
        </button>
      )}
    </section>
  );
}
