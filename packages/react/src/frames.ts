const FRAME_MILLIS = 16;

const due = new Set<() => void>();

/** All tasks share one callback, so that React batches them and every component shows the same cycle. */
export function runNextFrame(task: () => void): void {
  if (due.size === 0) {
    if (typeof requestAnimationFrame === 'function') requestAnimationFrame(runDue);
    else setTimeout(runDue, FRAME_MILLIS);
  }
  due.add(task);
}

function runDue(): void {
  const tasks = [...due];
  due.clear();
  for (const task of tasks) task();
}
