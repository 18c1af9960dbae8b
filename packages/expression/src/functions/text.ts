import type { ColumnSource } from '@tickframe/column-source';
import { decodeValue } from '@tickframe/values';
import { mapRows } from '../evaluation/map-rows.js';
import { columnOf, type Term, textOf } from '../term.js';

const RULES = {
  lower: ['string', (text: string) => text.toLowerCase()],
  upper: ['string', (text: string) => text.toUpperCase()],
  length: ['int32', (text: string) => text.length],
  contains: ['bool', (text: string, part: string) => text.includes(part)],
  startsWith: ['bool', (text: string, part: string) => text.startsWith(part)],
  endsWith: ['bool', (text: string, part: string) => text.endsWith(part)],
} as const;

/** The columns that are another in lower or upper case. */
const folds = /* @__PURE__ */ new WeakMap<ColumnSource, { text: ColumnSource; fold(text: string): string }>();

export function textFunction(terms: readonly Term[], name: string): ColumnSource {
  const { column } = terms[0];
  if (name === 'length' && column.type === 'list') {
    // A lazy list may know its length without being read.
    const rule = (list: { length?: number }): number => list.length ?? (decodeValue('list', list) as []).length;
    return mapRows('int32', [column], rule);
  }
  const [type, rule] = RULES[name as keyof typeof RULES];
  const texts = terms.map((term) => columnOf(term, name, 'string'));
  const folded = folds.get(column);
  const part = type === 'bool' ? textOf(terms[1]) : undefined;
  if (type === 'bool' && folded !== undefined && part !== undefined && /^[ -~]{1,64}$/.test(part)) {
    const mayHold = anyCaseOf(part);
    return mapRows(type, [folded.text], (text: string) => mayHold.test(text) && rule(folded.fold(text), part));
  }
  const result = mapRows(type, texts, rule);
  if (type === 'string') folds.set(result, { text: texts[0], fold: rule });
  return result;
}

/**
 * Finds every text that could hold an ASCII `part` once its case is changed, at a third of the cost of changing it. Beyond
 * ASCII, only ß and some letters past Latin-1 turn into ASCII. The pattern has no repeats, so it cannot backtrack.
 */
function anyCaseOf(part: string): RegExp {
  const spelt = part.replace(/[^]/g, (letter) => `\\x${letter.charCodeAt(0).toString(16)}`);
  return new RegExp(`${spelt}|[\\xdf\\u0130\\u0131\\u0149\\u017f\\u01f0\\u1e96-\\u1e9a\\u212a\\ufb00-\\ufb06]`, 'i');
}
