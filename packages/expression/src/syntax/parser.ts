import { TickframeError } from '@tickframe/values';
import { describeValue } from '@tickframe/values/internal';
import type { Expr } from '../expr.js';
import { isExpr } from '../is-expr.js';
import { MAX_FORMULA_DEPTH, MAX_FORMULA_LENGTH, MAX_FORMULA_NESTING } from './limits.js';
import { FormulaError, type Owner, type Spot } from './spot.js';
import { type Token, tokenize } from './tokens.js';

export type Syntax = { readonly spot: Spot; readonly depth: number } & (
  | { readonly kind: 'number'; readonly digits: string }
  | { readonly kind: 'value'; readonly value: unknown }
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

export function parse(formula: string | Expr, owner: Owner): Syntax {
  const source = typeof formula === 'string' ? { parts: [formula], values: [] } : formula;
  return new Parser(source, { owner, length: 0, nesting: 0 }).formula();
}

/** What the parsers of a formula and of the `expr`s inside it share. */
interface Progress {
  readonly owner: Owner;
  length: number;
  nesting: number;
}

class Parser {
  private at = 0;
  private readonly tokens: readonly Token[];
  private readonly values: readonly unknown[];

  constructor(
    { parts, values }: Pick<Expr, 'parts' | 'values'>,
    private readonly progress: Progress,
  ) {
    progress.length += parts.reduce((length, part) => length + part.length, values.length);
    if (progress.length > MAX_FORMULA_LENGTH) {
      throw new TickframeError(
        'LIMIT_EXCEEDED',
        `A formula may have ${MAX_FORMULA_LENGTH} characters, and this has more`,
      );
    }
    this.tokens = tokenize(parts, progress.owner);
    this.values = values;
  }

  formula(): Syntax {
    const syntax = this.conditional();
    if (this.next.kind === 'end') return syntax;
    const logic = this.next.kind === 'word' ? /^(?:(and)|or)$/i.exec(this.next.value) : null;
    if (logic !== null) throw this.unexpected(`an operator, such as ${logic[1] === undefined ? '||' : '&&'}`);
    const isSplitName = this.next.kind === 'word' && this.tokens[this.at - 1].kind === 'word';
    throw this.unexpected(`an operator${isSplitName ? ' (a column name with spaces goes in backticks)' : ''}`);
  }

  private get next(): Token {
    return this.tokens[this.at];
  }

  private conditional(): Syntax {
    const cases: { test: Syntax; then: Syntax; spot: Spot }[] = [];
    let last = this.binary(0);
    for (let { spot } = this.next; this.accept('?'); { spot } = this.next) {
      cases.push({ test: last, then: this.nested(() => this.conditional()), spot });
      this.expect(':');
      last = this.binary(0);
    }
    return cases.reduceRight((rest, { test, then, spot }) => branch('operator', '?:', [test, then, rest], spot), last);
  }

  private binary(loosest: number): Syntax {
    let left = this.unary();
    for (;;) {
      const { kind, value, spot } = this.next;
      const level = kind === 'symbol' || kind === 'word' ? LEVELS.findIndex((names) => names.includes(value)) : -1;
      if (level < loosest) return left;
      this.at++;
      const right = (): Syntax => this.nested(() => this.binary(value === '**' ? level : level + 1));
      const operands = [left].concat(value === 'in' ? this.choices() : right());
      const isLogic = value === '&&' || value === '||';
      while (isLogic && this.accept(value)) operands.push(right());
      left = isLogic ? balanced(value, operands, spot) : branch('operator', value.slice(0, 2), operands, spot);
    }
  }

  /** What follows `in`. */
  private choices(): Syntax[] {
    if (this.accept('[')) return this.list(']');
    const { kind, value, spot } = this.next;
    const list = kind === 'bound' ? this.values[Number(value)] : null;
    if (!Array.isArray(list)) throw this.unexpected('a list in square brackets');
    this.at++;
    return list.map((item) => this.bound(item, spot));
  }

  /** A nested `expr` has a parser of its own, so no bracket in it can close one outside. */
  private bound(value: unknown, spot: Spot): Syntax {
    if (isExpr(value)) return this.nested(() => new Parser(value, this.progress).formula());
    return { kind: 'value', value, spot, depth: 0 };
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
    return branch('operator', `unary ${value}`, [operand], spot);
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
    if (kind === 'bound') return this.bound(this.values[Number(value)], spot);
    if (kind === 'text') return { kind: 'value', value, ...leaf };
    if (kind === 'quotedName') return { kind: 'column', name: value, ...leaf };
    if (kind === 'number' || value === 'NaN' || value === 'Infinity')
      return { kind: 'number', digits: value.replaceAll('_', ''), ...leaf };
    if (KEYWORDS.has(value)) return { kind: 'value', value: KEYWORDS.get(value) ?? null, ...leaf };
    return this.accept('(') ? branch('call', value, this.list(')'), spot) : { kind: 'column', name: value, ...leaf };
  }

  private list(closer: string): Syntax[] {
    const items: Syntax[] = [];
    while (!this.accept(closer)) {
      items.push(this.nested(() => this.conditional()));
      if (!this.accept(',') && this.next.value !== closer) throw this.unexpected(`"," or "${closer}"`);
    }
    return items;
  }

  private nested(read: () => Syntax): Syntax {
    if (++this.progress.nesting > MAX_FORMULA_NESTING) {
      throw new FormulaError('LIMIT_EXCEEDED', `A formula may nest ${MAX_FORMULA_NESTING} deep.`, this.next.spot);
    }
    const syntax = read();
    this.progress.nesting--;
    return syntax;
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
    const found =
      kind === 'end' ? 'the formula ends' : `found ${kind === 'bound' ? 'a bound value' : describeValue(value)}`;
    return new FormulaError('FORMULA_SYNTAX', `Expected ${expected}, but ${found}.`, spot);
  }
}

function branch(kind: 'operator' | 'call', name: string, operands: Syntax[], spot: Spot): Syntax {
  // The arguments of a call may be combined one after another, as in `max(A, B, C)`.
  const steps = kind === 'call' ? operands.length : 1;
  const depth = steps + operands.reduce((deepest, operand) => Math.max(deepest, operand.depth), 0);
  if (depth > MAX_FORMULA_DEPTH) {
    throw new FormulaError('LIMIT_EXCEEDED', `A formula may chain ${MAX_FORMULA_DEPTH} operations.`, spot);
  }
  return { kind, name, operands, spot, depth };
}

/** `&&` and `||` give the same whichever way they are grouped, so a chain of any length can be a shallow tree. */
function balanced(name: string, operands: Syntax[], spot: Spot): Syntax {
  if (operands.length === 1) return operands[0];
  const middle = Math.ceil(operands.length / 2);
  const halves = [operands.slice(0, middle), operands.slice(middle)].map((half) => balanced(name, half, spot));
  return branch('operator', name, halves, spot);
}
