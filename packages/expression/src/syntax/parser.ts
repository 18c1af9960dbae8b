import { describeValue, TickframeError } from '@tickframe/values';
import { FormulaError, type Spot } from './spot.js';
import { type Token, tokenize } from './tokens.js';

export const MAX_FORMULA_LENGTH = 100_000;
export const MAX_FORMULA_DEPTH = 200;

export type Syntax = { readonly spot: Spot; readonly depth: number } & (
  | { readonly kind: 'number'; readonly digits: string }
  | { readonly kind: 'value'; readonly value: string | boolean | null }
  | { readonly kind: 'column'; readonly name: string }
  /** `in` has the tested value and then the list as its operands. */
  | { readonly kind: 'operator' | 'call'; readonly name: string; readonly operands: readonly Syntax[] }
);

/** From the loosest to the tightest, as in JavaScript. */
const LEVELS = [
  ['??'],
  ['||'],
  ['&&'],
  ['==', '!=', '===', '!=='],
  ['<', '<=', '>', '>=', 'in'],
  ['+', '-'],
  ['*', '/', '%'],
  ['**'],
];
const KEYWORDS = new Map<string, boolean | null>([
  ['true', true],
  ['false', false],
  ['null', null],
]);

export function parse(text: string): Syntax {
  if (text.length > MAX_FORMULA_LENGTH) {
    throw new TickframeError(
      'LIMIT_EXCEEDED',
      `A formula may have ${MAX_FORMULA_LENGTH} characters, and this has ${text.length}`,
    );
  }
  return new Parser(tokenize(text)).formula();
}

class Parser {
  private at = 0;
  private nesting = 0;

  constructor(private readonly tokens: readonly Token[]) {}

  formula(): Syntax {
    const syntax = this.conditional();
    if (this.next.kind === 'end') return syntax;
    const isSplitName = this.next.kind === 'word' && this.tokens[this.at - 1].kind === 'word';
    throw this.unexpected(`an operator${isSplitName ? ' (a column name with spaces goes in backticks)' : ''}`);
  }

  private get next(): Token {
    return this.tokens[this.at];
  }

  private conditional(): Syntax {
    const test = this.binary(0);
    const { spot } = this.next;
    if (!this.accept('?')) return test;
    const then = this.nested(() => this.conditional());
    this.expect(':');
    return this.branch('operator', '?:', [test, then, this.nested(() => this.conditional())], spot);
  }

  private binary(loosest: number): Syntax {
    let left = this.unary();
    for (;;) {
      const { kind, value, spot } = this.next;
      const level = kind === 'symbol' || kind === 'word' ? LEVELS.findIndex((names) => names.includes(value)) : -1;
      if (level < loosest) return left;
      this.at++;
      if (value === 'in') this.expect('[');
      const right =
        value === 'in' ? this.list(']') : [this.nested(() => this.binary(value === '**' ? level : level + 1))];
      left = this.branch('operator', value.slice(0, 2), [left, ...right], spot);
    }
  }

  private unary(): Syntax {
    const { value, spot } = this.next;
    if (!this.accept('-') && !this.accept('+') && !this.accept('!')) return this.primary();
    const operand = this.nested(() => this.unary());
    if (value === '-' && this.next.kind === 'symbol' && this.next.value === '**') {
      throw new FormulaError('FORMULA_SYNTAX', 'A minus before ** needs brackets: (-a) ** b or -(a ** b).', spot);
    }
    if (value === '-' && operand.kind === 'number' && !operand.digits.startsWith('-')) {
      return { ...operand, digits: `-${operand.digits}`, spot: { ...spot, end: operand.spot.end } };
    }
    return this.branch('operator', `unary ${value}`, [operand], spot);
  }

  private primary(): Syntax {
    const { kind, value, spot } = this.next;
    if (this.accept('(')) {
      const inner = this.nested(() => this.conditional());
      this.expect(')');
      return inner;
    }
    if (kind === 'symbol' || kind === 'end') throw this.unexpected('a value');
    this.at++;
    const leaf = { spot, depth: 0 };
    if (kind === 'text') return { kind: 'value', value, ...leaf };
    if (kind === 'quotedName') return { kind: 'column', name: value, ...leaf };
    if (kind === 'number' || value === 'NaN' || value === 'Infinity')
      return { kind: 'number', digits: value.replaceAll('_', ''), ...leaf };
    if (KEYWORDS.has(value)) return { kind: 'value', value: KEYWORDS.get(value) ?? null, ...leaf };
    return this.accept('(')
      ? this.branch('call', value, this.list(')'), spot)
      : { kind: 'column', name: value, ...leaf };
  }

  private list(closer: string): Syntax[] {
    const items: Syntax[] = [];
    while (!this.accept(closer)) {
      items.push(this.nested(() => this.conditional()));
      if (!this.accept(',') && this.next.value !== closer) throw this.unexpected(`"," or "${closer}"`);
    }
    return items;
  }

  private branch(kind: 'operator' | 'call', name: string, operands: Syntax[], spot: Spot): Syntax {
    const depth = 1 + operands.reduce((deepest, operand) => Math.max(deepest, operand.depth), 0);
    this.checkDepth(depth, spot);
    return { kind, name, operands, spot, depth };
  }

  private nested(read: () => Syntax): Syntax {
    this.checkDepth(++this.nesting, this.next.spot);
    const syntax = read();
    this.nesting--;
    return syntax;
  }

  private checkDepth(depth: number, spot: Spot): void {
    if (depth > MAX_FORMULA_DEPTH)
      throw new FormulaError('LIMIT_EXCEEDED', `A formula may nest ${MAX_FORMULA_DEPTH} deep.`, spot);
  }

  private accept(symbol: string): boolean {
    const found = this.next.kind === 'symbol' && this.next.value === symbol;
    if (found) this.at++;
    return found;
  }

  private expect(symbol: string): void {
    if (!this.accept(symbol)) throw this.unexpected(`"${symbol}"`);
  }

  private unexpected(expected: string): FormulaError {
    const { kind, value, spot } = this.next;
    const found = kind === 'end' ? 'the formula ends' : `found ${describeValue(value)}`;
    return new FormulaError('FORMULA_SYNTAX', `Expected ${expected}, but ${found}.`, spot);
  }
}
