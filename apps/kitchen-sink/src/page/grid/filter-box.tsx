import { useEffect, useId, useState } from 'react';

interface Props {
  readonly label: string;
  readonly example: string;
  readonly initial?: string;
  /** Stands beside the box. */
  readonly note?: string;
  readonly error: string | undefined;
  onChange(formula: string): void;
}

const TYPING_MILLIS = 350;

/** Hands on its formula when the typing rests, and shows what the engine says of a bad one. */
export function FilterBox({ label, example, initial = '', note, error, onChange }: Props) {
  const errorId = useId();
  const [text, setText] = useState(initial);
  useEffect(() => {
    const timer = setTimeout(() => onChange(text.trim()), TYPING_MILLIS);
    return () => clearTimeout(timer);
  }, [text, onChange]);
  return (
    <div className="filter">
      <input
        type="search"
        aria-label={`Filter ${label}`}
        aria-invalid={error !== undefined}
        aria-describedby={error && errorId}
        placeholder={`Filter: ${example}`}
        spellCheck={false}
        autoCapitalize="off"
        value={text}
        onChange={({ target }) => setText(target.value)}
      />
      {note && <span className="aside number">{note}</span>}
      {error && (
        <pre id={errorId} role="alert" className="problem">
          {error}
        </pre>
      )}
    </div>
  );
}
