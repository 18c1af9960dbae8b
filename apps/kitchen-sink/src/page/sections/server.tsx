import { useQuery } from '@tickframe/react';
import { connect } from '@tickframe/remote';
import { type FormEvent, useState } from 'react';
import { Notice } from '../panels/notice.js';
import { ServedPanel } from './served-panel.js';

/** Where `tickframe serve` listens unless told otherwise. */
const USUAL_ADDRESS = 'ws://127.0.0.1:8470';

export function Server() {
  const [target, setTarget] = useState<{ url: string; token: string }>();
  const { value: client, error } = useQuery(
    () => target && connect(target.url, { token: target.token || undefined }),
    [target],
  );

  function submit(event: FormEvent<HTMLFormElement>): void {
    event.preventDefault();
    const form = new FormData(event.currentTarget);
    setTarget({ url: String(form.get('url')).trim(), token: String(form.get('token')) });
  }

  return (
    <div className="board tall">
      <form className="strip" onSubmit={submit}>
        <div className="controls grow">
          <input className="grow" name="url" aria-label="Address" defaultValue={USUAL_ADDRESS} required />
          <input
            name="token"
            type="password"
            aria-label="Token"
            placeholder="Token, if it has one"
            autoComplete="off"
          />
          <button className="primary">Connect</button>
        </div>
      </form>
      {error ? (
        <Notice kind="error">
          <strong>Could not connect to {target?.url}</strong>
          {error.message}
          <span className="aside">
            Check that <code>tickframe serve</code> is running, and that the address and token are its own.
          </span>
        </Notice>
      ) : client ? (
        <ServedPanel client={client} />
      ) : target ? (
        <Notice kind="loading">Connecting to {target.url}</Notice>
      ) : (
        <Notice kind="empty">
          <strong>Look at tables that live on a server</strong>
          <span>
            Run <code>tickframe serve FILE...</code> and connect to the address that it prints. Add{' '}
            <code>--replay 500</code> to see the rows come in live.
          </span>
        </Notice>
      )}
    </div>
  );
}
