import { describeValue } from '@tickframe/values/internal';
import { FormulaError, type Owner, type Spot } from './spot.js';

export interface Token {
  readonly kind: 'number' | 'text' | 'word' | 'quotedName' | 'symbol' | 'bound' | 'end';
  /** The token's text, with quotes and escapes resolved. */
  readonly value: string;
  readonly spot: Spot;
}

const PATTERNS = [
  ['number', /\d+(?:_\d+)*n|(?:\d+(?:_\d+)*(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?/y],
  ['word', /[\p{ID_Start}_$][\p{ID_Continue}$]*/uy],
  ['symbol', /===|!==|\*\*|==|!=|<=|>=|&&|\|\||\?\?|[-+*/%<>!?:(),[\]]/y],
] as const;

const HINTS: Record<string, string> = {
  '=': 'To compare, use ==',
  '&': 'For "and", use &&',
  '|': 'For "or", use ||',
  '^': 'For a power, use **',
  '.': "There are no methods or properties: write abs(X) or startsWith(Sym, 'A'). A column name with a point goes in backticks",
};
/** As arithmetic this is a number near the year, which a time would take for milliseconds without a word. */
const BARE_DATE = /(?:19|2\d)\d\d-(?:0[1-9]|1[0-2])-(?:0[1-9]|[12]\d|3[01])(?![\d.])/y;
const ESCAPES: Record<string, string> = { n: '\n', r: '\r', t: '\t', b: '\b', f: '\f', v: '\v', 0: '\0' };
const ESCAPE = /\\(?:u\{(10[\da-f]{4}|[\da-f]{1,5})\}|u([\da-f]{4})|x([\da-f]{2})|(.))/gis;

/** Stands for a bound value in the text that errors show. No token can run into it. */
const HOLE = '{…}';

/** The tokens of `parts`, with a `bound` token between each two. Its value is the number of the gap. */
export function tokenize(parts: readonly string[], owner: Owner): Token[] {
  const text = parts.join(HOLE);
  const tokens: Token[] = [];
  let at = 0;
  const add = (token: Token): void => {
    tokens.push(token);
    at = token.spot.end;
  };
  parts.forEach((part, i) => {
    if (i > 0) add({ kind: 'bound', value: String(i - 1), spot: { owner, text, start: at, end: at + HOLE.length } });
    for (const end = at + part.length; at < end;) {
      if (/\s/.test(text[at])) at++;
      else add(readToken({ owner, text, start: at, end }));
    }
  });
  add({ kind: 'end', value: '', spot: { owner, text, start: at, end: at } });
  return tokens;
}

/** The token at the start of `rest`. */
function readToken(rest: Spot): Token {
  const { text, start } = rest;
  const char = text[start];
  if (char === "'" || char === '"' || char === '`') return readQuoted(rest);
  refuseBareDate(rest);
  for (const [kind, pattern] of PATTERNS) {
    pattern.lastIndex = start;
    const value = pattern.exec(text)?.[0];
    if (value !== undefined) return { kind, value, spot: { ...rest, end: start + value.length } };
  }
  const hint = HINTS[char] ?? 'A column name with such a character goes in backticks';
  throw new FormulaError('FORMULA_SYNTAX', `Unexpected ${describeValue(char)}. ${hint}.`, { ...rest, end: start + 1 });
}

function refuseBareDate(rest: Spot): void {
  BARE_DATE.lastIndex = rest.start;
  const date = BARE_DATE.exec(rest.text)?.[0];
  if (date === undefined) return;
  const problem = `A date goes in quotes: '${date}'. For arithmetic, put spaces round the minus signs.`;
  throw new FormulaError('FORMULA_SYNTAX', problem, { ...rest, end: rest.start + date.length });
}

function readQuoted(rest: Spot): Token {
  const { text, start } = rest;
  const quote = text[start];
  let end = start + 1;
  while (end < rest.end && text[end] !== quote) end += text[end] === '\\' ? 2 : 1;
  if (end >= rest.end) {
    const hint = rest.end < text.length ? ' A bound value needs no quotes.' : '';
    throw new FormulaError('FORMULA_SYNTAX', `This ${quote} is never closed.${hint}`, { ...rest, end: start + 1 });
  }
  const value = text
    .slice(start + 1, end)
    .replace(ESCAPE, (_, long?: string, short?: string, byte?: string, char?: string) => {
      return char === undefined
        ? String.fromCodePoint(parseInt((long ?? short ?? byte)!, 16))
        : (ESCAPES[char] ?? char);
    });
  return { kind: quote === '`' ? 'quotedName' : 'text', value, spot: { ...rest, end: end + 1 } };
}
