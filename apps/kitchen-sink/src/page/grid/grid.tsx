import { type CSSProperties, type KeyboardEvent, type MouseEvent, useId, useMemo, useState } from 'react';
import { columnsWithin, type GridColumn, nextSort, type Sort, widthOf } from './columns.js';
import { type GridRow, Row } from './row.js';
import type { ScrollWindow } from './use-scroll-window.js';

interface Props {
  readonly label: string;
  readonly columns: readonly GridColumn[];
  readonly size: number;
  readonly scroll: ScrollWindow;
  /** Gives nothing for a row that has not arrived. */
  rowAt(position: number): GridRow | undefined;
  readonly sort: Sort | null;
  onSort(sort: Sort | null): void;
  /** With this, the grid is a tree grid. */
  onExpand?(position: number, isExpanded: boolean): void;
}

const MISSING_ROW: GridRow = { values: Object.create(null) };
const ARIA_SORT = { asc: 'ascending', desc: 'descending' } as const;

/** Draws only the rows in view, in a pane that stays put while an empty block scrolls behind it. */
export function Grid({ label, columns: allColumns, size, scroll, rowAt, sort, onSort, onExpand }: Props) {
  const id = useId();
  const [chosen, setChosen] = useState(0);
  const active = Math.min(chosen, size - 1);
  const positions = Array.from({ length: Math.min(scroll.count + 1, size - scroll.first) }, (_, i) => scroll.first + i);
  const columns = useMemo(() => columnsWithin(allColumns, scroll.width), [allColumns, scroll.width]);

  function moveTo(position: number): void {
    const within = Math.max(0, Math.min(size - 1, position));
    setChosen(within);
    scroll.reveal(within);
  }

  function toggle(position: number): void {
    const row = rowAt(position);
    if (row?.hasChildren) onExpand?.(position, !row.isExpanded);
  }

  /** The parent, or the farthest sibling above that has arrived. */
  function towardsParent(depth: number): number {
    let position = active;
    while (rowAt(position - 1) && rowAt(position)!.depth! >= depth) position--;
    return position;
  }

  function onKeyDown(event: KeyboardEvent): void {
    if (event.target !== event.currentTarget) return;
    const { depth = 0, hasChildren, isExpanded } = rowAt(active) ?? {};
    const actions: Record<string, (() => unknown) | undefined> = {
      ArrowDown: () => moveTo(active + 1),
      ArrowUp: () => moveTo(active - 1),
      PageDown: () => moveTo(active + scroll.count),
      PageUp: () => moveTo(active - scroll.count),
      Home: () => moveTo(0),
      End: () => moveTo(size - 1),
      ...(onExpand && {
        ArrowRight: () => hasChildren && (isExpanded ? moveTo(active + 1) : toggle(active)),
        ArrowLeft: () => (isExpanded ? toggle(active) : depth > 0 && moveTo(towardsParent(depth))),
        Enter: () => toggle(active),
        ' ': () => toggle(active),
      }),
    };
    if (!actions[event.key]) return;
    event.preventDefault();
    actions[event.key]!();
  }

  function onClick({ target }: MouseEvent): void {
    const position = (target as Element).closest<HTMLElement>('[data-position]')?.dataset.position;
    if (position === undefined) return;
    setChosen(Number(position));
    toggle(Number(position));
  }

  const paneStyle = {
    height: scroll.height,
    minWidth: widthOf(columns),
    '--columns': columns.map(({ width }) => `minmax(${width}px, ${width}fr)`).join(' '),
  } as CSSProperties;
  return (
    <div
      ref={scroll.ref}
      className="grid"
      role={onExpand ? 'treegrid' : 'grid'}
      aria-label={label}
      aria-readonly
      aria-rowcount={size + 1}
      aria-activedescendant={positions.includes(active) ? `${id}${active}` : undefined}
      tabIndex={0}
      onScroll={scroll.onScroll}
      onKeyDown={onKeyDown}
      onClick={onClick}
    >
      <div className="pane" role="rowgroup" style={paneStyle}>
        <div className="row head" role="row" aria-rowindex={1}>
          {columns.map((column, i) => (
            <div
              key={i}
              role="columnheader"
              aria-sort={sort?.name === column.name ? ARIA_SORT[sort.direction] : undefined}
            >
              <button className={column.isText ? 'cell' : 'cell number'} onClick={() => onSort(nextSort(sort, column))}>
                {column.label ?? column.name}
              </button>
            </div>
          ))}
        </div>
        {positions.map((position) => (
          <Row
            key={position}
            id={`${id}${position}`}
            position={position}
            columns={columns}
            isActive={position === active}
            {...(rowAt(position) ?? MISSING_ROW)}
          />
        ))}
      </div>
      <div style={{ height: scroll.travel }} />
    </div>
  );
}
