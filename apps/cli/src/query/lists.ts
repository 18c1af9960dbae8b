import { describeValue } from '@tickframe/values/internal';
import { UsageError } from '../arguments.js';

/** Quoted text and names in backticks, or else one character. A quote inside a word, as in `Buyer's`, opens nothing. */
const TOKEN = /`(?:[^`\\]|\\.)*`|"(?:[^"\\]|\\.)*"|(?<!\w)'(?:[^'\\]|\\.)*'|./gs;

/** Splits at the commas that are outside backticks, quotes and brackets. */
export function itemsOf(list: string): string[] {
  const items = [''];
  let depth = 0;
  for (const [token] of list.matchAll(TOKEN)) {
    if (token === '(' || token === '[') depth++;
    if (token === ')' || token === ']') depth--;
    if (token === ',' && depth <= 0) items.push('');
    else items[items.length - 1] += token;
  }
  return items.map((item) => item.trim()).filter((item) => item !== '');
}

/** A column name, which may be in backticks. */
export function nameOf(text: string): string {
  return /^`(.*)`$/s.exec(text.trim())?.[1].replace(/\\([`\\])/g, '$1') ?? text.trim();
}

export function namesOf(lists: readonly string[]): string[] {
  return lists.flatMap(itemsOf).map(nameOf);
}

/** The two sides of `NAME=VALUE`. */
export function splitAssignment(text: string, flag: string, shape: string): [name: string, value: string] {
  const match = /^\s*(`(?:[^`\\]|\\.)*`|[^=`]*[^=`\s<>!])\s*=(?!=)\s*(\S.*)$/s.exec(text);
  if (match === null) throw new UsageError(`${flag} takes ${shape}, not ${describeValue(text)}.`);
  return [nameOf(match[1]), match[2].trim()];
}
