import { describeValue } from '@tickframe/values';
import { FormulaError, type Spot } from './spot.js';

export interface Token {
  readonly kind: 'number' | 'text' | 'word' | 'quotedName' | 'symbol' | 'end';
  /** The token's text, with quotes and escapes resolved. */
  readonly value: string;
  readonly spot: Spot;
}

const PATTERNS = [
  ['number', /(?:\d+(?:_\d+)*(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?n?/y],
  ['word', /[\p{ID_Start}_$][\p{ID_Continue}$]*/uy],
  ['symbol', /===|!==|\*\*|==|!=|<=|>=|&&|\|\||\?\?|[-+*/%<>!?:(),[\]]/y],
] as const;

const HINTS: Record<string, string> = { '=': 'To compare, use ==', '&': 'For "and", use &&', '|': 'For "or", use ||' };
const ESCAPES: Record<string, string> = { n: '\n', r: '\r', t: '\t', b: '\b', f: '\f', v: '\v', 0: '\0' };
const ESCAPE = /\\(?:u\{(10[\da-f]{4}|[\da-f]{1,5})\}|u([\da-f]{4})|x([\da-f]{2})|(.))/gis;

export function tokenize(text: string): Token[] {
  const tokens: Token[] = [];
  for (let at = 0; at < text.length;) {
    if (/\s/.test(text[at])) at++;
    else at = tokens[tokens.push(readToken(text, at)) - 1].spot.end;
  }
  return [...tokens, { kind: 'end', value: '', spot: { text, start: text.length, end: text.length } }];
}

function readToken(text: string, start: number): Token {
  const char = text[start];
  if (char === "'" || char === '"' || char === '`') return readQuoted(text, start);
  for (const [kind, pattern] of PATTERNS) {
    pattern.lastIndex = start;
    const value = pattern.exec(text)?.[0];
    if (value !== undefined) return { kind, value, spot: { text, start, end: start + value.length } };
  }
  const hint = HINTS[char] ?? 'A column name with such a character goes in backticks';
  throw new FormulaError('FORMULA_SYNTAX', `Unexpected ${describeValue(char)}. ${hint}.`, {
    text,
    start,
    end: start + 1,
  });
}

function readQuoted(text: string, start: number): Token {
  const quote = text[start];
  let end = start + 1;
  while (end < text.length && text[end] !== quote) end += text[end] === '\\' ? 2 : 1;
  if (end >= text.length)
    throw new FormulaError('FORMULA_SYNTAX', `This ${quote} is never closed.`, { text, start, end: start + 1 });
  const value = text
    .slice(start + 1, end)
    .replace(ESCAPE, (_, long?: string, short?: string, byte?: string, char?: string) => {
      return char === undefined
        ? String.fromCodePoint(parseInt((long ?? short ?? byte)!, 16))
        : (ESCAPES[char] ?? char);
    });
  return { kind: quote === '`' ? 'quotedName' : 'text', value, spot: { text, start, end: end + 1 } };
}
