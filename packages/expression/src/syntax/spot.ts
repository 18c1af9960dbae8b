import { type ErrorCode, TickframeError } from '@tickframe/values';

/** Says what a formula is for, and given a row key, where that row is: `Column "Total", row 3`. */
export type Owner = (key?: number) => string;

/** A stretch of a formula's text. */
export interface Spot<Label = Owner> {
  readonly owner: Label;
  readonly text: string;
  readonly start: number;
  readonly end: number;
}

const CONTEXT = 40;

/** An error that shows the formula with carets under the spot. */
export class FormulaError extends TickframeError {
  readonly formula: string;
  readonly start: number;
  readonly end: number;

  constructor(code: ErrorCode, problem: string, { text, start, end }: Spot<unknown>) {
    const from = Math.max(0, start - CONTEXT);
    const to = Math.min(text.length, start + 2 * CONTEXT);
    const lead = from > 0 ? '…' : '';
    const line = lead + text.slice(from, to).replace(/\p{Cc}/gu, ' ') + (to < text.length ? '…' : '');
    const carets = ' '.repeat(lead.length + start - from) + '^'.repeat(Math.max(1, Math.min(end, to) - start));
    super(code, `${problem}\n  ${line}\n  ${carets}`);
    this.formula = text;
    this.start = start;
    this.end = end;
  }
}

/** The error of a rule, pointing at its spot and naming the row with this key. */
export function placed(error: unknown, spot: Spot | undefined, key: number | undefined): unknown {
  if (spot === undefined || !(error instanceof TickframeError)) return error;
  return new FormulaError(error.code, `${spot.owner(key)}: ${error.message}.`, spot);
}
