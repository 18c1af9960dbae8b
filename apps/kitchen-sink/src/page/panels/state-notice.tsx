import type { LiveState } from '@tickframe/react';
import { Notice } from './notice.js';

/** What to say over a panel's data, if anything. */
export function StateNotice({ status, error, size }: LiveState & { readonly size: number }) {
  if (error) return <Notice kind="error">{error.message}</Notice>;
  if (size > 0) return null;
  if (status === 'disconnected') return <Notice kind="loading">Waiting for the server</Notice>;
  return status === 'loading' ? <Notice kind="loading">Loading</Notice> : <Notice kind="empty">No rows to show</Notice>;
}
