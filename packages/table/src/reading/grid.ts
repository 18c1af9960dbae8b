import { type ColumnType, isNumeric } from '@tickframe/values';
import { formatNanos, isDate, isMap, isPlainObject, shortestFloat32 } from '@tickframe/values/internal';
import { wholeNumber } from '../arguments.js';
import type { TableNode } from '../table-node.js';
import { readColumns } from './read.js';

export interface GridOptions {
  /** The default is 20. */
  readonly maxRows?: number;
  /** Longer text is cut, with an ellipsis. The default is 40. */
  readonly maxCellWidth?: number;
}

/** Control characters, line separators and direction overrides, any of which could disturb a terminal. */
const UNPRINTABLE = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;
const DOUBLE_WIDTH = /[\p{Emoji_Presentation}\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff00-\uff60]/u;
const NO_WIDTH = /[\p{Mn}\p{Cf}]/u;
const SHORT_ESCAPES: Record<string, string> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' };

/** Text that is safe to show on a terminal, with control characters as escapes. */
export function printable(text: string): string {
  return text.replace(
    UNPRINTABLE,
    (char) => SHORT_ESCAPES[char] ?? `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

export function formatTable(node: TableNode, { maxRows = 20, maxCellWidth = 40 }: GridOptions): string {
  wholeNumber(maxCellWidth, 'maxCellWidth', 1);
  const { size, columns } = readColumns(node, { end: wholeNumber(maxRows, 'maxRows') });
  const strips = columns.map(([name, values]) => {
    const { type, elementType } = node.column(name);
    const limit = isNumeric(type) ? Infinity : maxCellWidth;
    const cells = [fit(name, maxCellWidth), ...values.map((value) => fit(formatCell(value, type, elementType), limit))];
    const width = cells.reduce((widest, cell) => Math.max(widest, cell.width), 0);
    const padded = cells.map(({ text, width: used }) => {
      const padding = ' '.repeat(width - used);
      return isNumeric(type) ? padding + text : text + padding;
    });
    padded.splice(1, 0, '─'.repeat(width));
    return padded;
  });
  const lines = (strips[0] ?? []).map((_, line) =>
    strips
      .map((strip) => strip[line])
      .join('  ')
      .trimEnd(),
  );
  const total = node.rows.size;
  const count = `${total.toLocaleString('en-US')} ${total === 1 ? 'row' : 'rows'}`;
  return [...lines, size < total ? `(${size} of ${count})` : `(${count})`].join('\n');
}

function formatCell(value: unknown, type?: ColumnType, elementType?: ColumnType, depth = 0): string {
  if (isDate(value)) return Number.isNaN(value.getTime()) ? 'Invalid Date' : value.toISOString().replace('.000Z', 'Z');
  if (typeof value === 'bigint' && type === 'timestampNs') return formatNanos(value);
  if (typeof value === 'number' && type === 'float32') return String(shortestFloat32(value));
  if (typeof value === 'number' && !Number.isInteger(value)) {
    // The last digits of a computed float are noise to a reader, but its whole part is never rounded away.
    const digits = Math.max(10, Math.ceil(Math.log10(Math.abs(value))) + 2);
    return Number.isFinite(value) ? String(Number(value.toPrecision(digits))) : String(value);
  }
  if (typeof value !== 'object' || value === null) return String(value);
  const show = (item: unknown): string => formatCell(item, elementType, undefined, depth + 1);
  const some = <Item>(items: readonly Item[], format: (item: Item) => string): string => {
    const shown = depth > 2 ? [] : items.slice(0, 20).map(format);
    return [...shown, ...(shown.length < items.length ? ['…'] : [])].join(', ');
  };
  if (Array.isArray(value)) return `[${some(value, show)}]`;
  const entries = isMap(value) ? [...value] : isPlainObject(value) ? Object.entries(value) : null;
  if (entries === null) return `[${value.constructor?.name ?? 'Object'}]`;
  return `{${some(entries, ([key, item]) => `${show(key)}: ${show(item)}`)}}`;
}

function fit(raw: string, limit: number): { text: string; width: number } {
  let text = '';
  let width = 0;
  let cut = { text: '…', width: 1 };
  for (const char of printable(raw)) {
    width += NO_WIDTH.test(char) ? 0 : DOUBLE_WIDTH.test(char) ? 2 : 1;
    if (width > limit) return cut;
    text += char;
    if (width < limit) cut = { text: `${text}…`, width: width + 1 };
  }
  return { text, width };
}
