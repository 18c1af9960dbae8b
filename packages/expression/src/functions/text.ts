import type { ColumnSource } from '@tickframe/column-source';
import { decodeValue } from '@tickframe/values';
import { mapRows } from '../evaluation/map-rows.js';
import { columnOf, type Term } from '../term.js';

const RULES = {
  lower: ['string', (text: string) => text.toLowerCase()],
  upper: ['string', (text: string) => text.toUpperCase()],
  length: ['int32', (text: string) => text.length],
  contains: ['bool', (text: string, part: string) => text.includes(part)],
  startsWith: ['bool', (text: string, part: string) => text.startsWith(part)],
  endsWith: ['bool', (text: string, part: string) => text.endsWith(part)],
} as const;

export function textFunction(terms: readonly Term[], name: string): ColumnSource {
  const { column } = terms[0];
  if (name === 'length' && column.type === 'list') {
    // A lazy list may know its length without being read.
    const rule = (list: { length?: number }): number => list.length ?? (decodeValue('list', list) as []).length;
    return mapRows('int32', [column], rule);
  }
  const [type, rule] = RULES[name as keyof typeof RULES];
  return mapRows(
    type,
    terms.map((term) => columnOf(term, name, 'string')),
    rule,
  );
}
