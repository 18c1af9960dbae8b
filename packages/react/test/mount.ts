import { UpdateGraph } from '@tickframe/update-graph';
import { inputTable } from '@tickframe/table';
import { Window } from 'happy-dom';
import { act, createElement, StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { afterEach, vi } from 'vitest';

const callbacks = [];
const roots = [];
vi.stubGlobal('window', new Window());
vi.stubGlobal('IS_REACT_ACT_ENVIRONMENT', true);
vi.stubGlobal('requestAnimationFrame', (callback) => callbacks.push(callback));

afterEach(async () => {
  await act(async () => roots.splice(0).forEach((root) => root.unmount()));
  await frame();
});

/** Lets promises settle, then runs one animation frame. */
export async function frame() {
  await act(async () => {});
  await act(async () => callbacks.splice(0).forEach((callback) => callback()));
}

/** Renders a hook. `seen` has what it returned at each render. */
export async function mount(useHook, props = {}, wrap = (probe) => probe) {
  const seen = [];
  const root = createRoot(window.document.createElement('div'));
  roots.push(root);
  function Probe(given) {
    seen.push(useHook(given));
    return null;
  }
  const render = (given) => act(async () => root.render(wrap(createElement(Probe, given), given)));
  await render(props);
  return {
    seen,
    render,
    get now() {
      return seen.at(-1);
    },
    unmount: () => act(async () => root.unmount()),
  };
}

export const strictly = (probe) => createElement(StrictMode, null, probe);

export function market(size = 5) {
  const graph = new UpdateGraph({ manual: true });
  const prices = inputTable(
    { Id: 'int32!', Sym: 'string', Price: 'float64', Time: 'timestamp' },
    { keys: ['Id'], graph },
  );
  prices.add(Array.from({ length: size }, (_, Id) => ({ Id, Sym: 'AB'[Id % 2], Price: Id * 10, Time: Id * 1000 })));
  graph.tick();
  return {
    graph,
    prices,
    nodes: () => graph.stats().nodes.length,
    write(...rows) {
      prices.add(rows);
      graph.tick();
    },
  };
}
