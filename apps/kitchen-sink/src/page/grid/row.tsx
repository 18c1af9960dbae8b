import { memo } from 'react';
import { cellText, nanoTime } from '../format.js';
import type { GridColumn } from './columns.js';

export interface GridRow {
  readonly values: Readonly<Record<string, unknown>>;
  /** These are for the rows of a hierarchy. The label takes the place of the first cell. */
  readonly label?: string;
  readonly depth?: number;
  readonly hasChildren?: boolean;
  readonly isExpanded?: boolean;
  readonly isTotal?: boolean;
}

interface Props extends GridRow {
  readonly id: string;
  readonly position: number;
  readonly columns: readonly GridColumn[];
  readonly isActive: boolean;
}

function cellClass({ isText, isSigned }: GridColumn, value: unknown): string {
  if (isText) return 'cell';
  return `cell number${isSigned && value ? ((value as number) > 0 ? ' up' : ' down') : ''}`;
}

function textOf({ isNanoTime, format }: GridColumn, value: unknown): string {
  return isNanoTime && typeof value === 'bigint' ? nanoTime(value) : cellText(value, format);
}

export const Row = memo(function Row(props: Props) {
  const { id, position, columns, isActive, values, label, depth, hasChildren, isExpanded, isTotal } = props;
  return (
    <div
      id={id}
      role="row"
      className={`row${isActive ? ' active' : ''}${isTotal ? ' total' : ''}`}
      data-position={position}
      aria-rowindex={position + 2}
      aria-level={depth === undefined ? undefined : depth + 1}
      aria-expanded={hasChildren ? isExpanded : undefined}
    >
      {columns.map((column, i) =>
        i === 0 && depth !== undefined ? (
          <div key={i} role="rowheader" className="cell node" style={{ paddingLeft: 23 + 16 * Math.min(depth, 12) }}>
            {label}
          </div>
        ) : (
          <div key={i} role="gridcell" className={cellClass(column, values[column.name])}>
            {textOf(column, values[column.name])}
          </div>
        ),
      )}
    </div>
  );
});
