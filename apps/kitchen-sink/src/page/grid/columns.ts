import type { ColumnInfo } from 'tickframe';
import { isNumeric } from '../../summary.js';
import { plain } from '../format.js';

export interface GridColumn {
  readonly name: string;
  readonly label?: string;
  /** Text stands left, and everything else right. */
  readonly isText?: boolean;
  /** Colours the cell by its sign. */
  readonly isSigned?: boolean;
  /** Its bigints are epoch nanoseconds. */
  readonly isNanoTime?: boolean;
  /** Left out when the grid is too narrow for it. */
  readonly isOptional?: boolean;
  /** The least width, in pixels. */
  readonly width: number;
  readonly format?: (value: number) => string;
}

export interface Sort {
  readonly name: string;
  readonly direction: 'asc' | 'desc';
}

/** Both sides together, as in grid.css. */
const ROW_PADDING = 14;

export const widthOf = (columns: readonly GridColumn[]): number =>
  columns.reduce((sum, { width }) => sum + width, ROW_PADDING);

/** Room for a name and the mark of a sort. */
export const headingWidth = (name: string): number => Math.min(240, 32 + 7 * name.length);

const WIDTHS: Partial<Record<ColumnInfo['type'], number>> = {
  string: 190,
  int64: 170,
  timestamp: 200,
  timestampNs: 250,
};

/** For tables that the page has never seen. */
export const defaultColumns = (columns: readonly ColumnInfo[]): GridColumn[] =>
  columns.map((column) => ({
    name: column.name,
    isText: !isNumeric(column),
    isNanoTime: column.type === 'timestampNs',
    format: isNumeric(column) ? plain : undefined,
    width: Math.max(WIDTHS[column.type] ?? 120, headingWidth(column.name)),
  }));

/** Drops optional columns, the last first, until the rest fit in `width`. */
export function columnsWithin(columns: readonly GridColumn[], width: number): readonly GridColumn[] {
  const last = columns.findLastIndex(({ isOptional }) => isOptional);
  return last < 0 || widthOf(columns) <= width ? columns : columnsWithin(columns.toSpliced(last, 1), width);
}

/** Each click moves on: the useful direction, the other one, then none. */
export function nextSort(sort: Sort | null, { name, isText }: GridColumn): Sort | null {
  const [first, second] = isText ? (['asc', 'desc'] as const) : (['desc', 'asc'] as const);
  if (sort?.name !== name) return { name, direction: first };
  return sort.direction === first ? { name, direction: second } : null;
}

export function exampleFilter(columns: readonly ColumnInfo[]): string {
  const number = columns.find(isNumeric);
  const { name = 'Name' } = number ?? columns[0] ?? {};
  return `${/^[a-z_]\w*$/i.test(name) ? name : `\`${name}\``} ${number ? '> 0' : '!= null'}`;
}
