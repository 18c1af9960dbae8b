import type { ReactNode } from 'react';

interface Props {
  readonly kind: 'loading' | 'empty' | 'error';
  readonly children: ReactNode;
}

/** Stands in for content that is on its way, absent or broken. */
export function Notice({ kind, children }: Props) {
  return (
    <div className={`notice ${kind}`} role={kind === 'error' ? 'alert' : 'status'}>
      {children}
    </div>
  );
}
