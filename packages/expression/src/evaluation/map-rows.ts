import type { Chunk, WritableChunk } from '@tickframe/chunk';
import type { ColumnSource } from '@tickframe/column-source';
import type { ColumnType } from '@tickframe/values';
import { placed, type Spot } from '../syntax/spot.js';
import { isConstant, type Kernel, KernelColumn, type WordKernel } from './kernel-column.js';
import { mapText } from './map-text.js';

/** A stored value, or null, from the stored values of one row. A bool may also be given as true or false. */
export type RowRule = (...values: never[]) => unknown;
type Rule = (...values: unknown[]) => unknown;

/** Does a whole chunk, nulls aside, or returns false to leave it to the rule. */
export type FastKernel = (inputs: readonly Chunk[], out: WritableChunk) => boolean;

interface RowOptions {
  /** Given when the rule can throw: where its errors point. */
  readonly spot?: Spot;
  /** Without this, a null input gives null and the rule is not called. */
  readonly seesNull?: boolean;
  readonly fast?: FastKernel;
  readonly words?: WordKernel;
  /** The rule for a first input of text that is not null, when the others are constants. */
  readonly test?: (text: string) => boolean;
}

/** Columns that are a function of one text column and cannot fail, so that `lower(Sym) == 'a'` can be one function. */
const textRules = /* @__PURE__ */ new WeakMap<ColumnSource, { text: ColumnSource; rule: Rule }>();

/** A column from a rule for one row. When only one input varies and it is coded text, the rule runs once an entry. */
export function mapRows(
  type: ColumnType,
  inputs: readonly ColumnSource[],
  rowRule: RowRule,
  options: RowOptions = {},
): ColumnSource {
  const { spot, seesNull, fast, words } = options;
  const rule = rowRule as Rule;
  const varying = inputs.filter((input) => !isConstant(input));
  if (varying.length === 1 && (varying[0].type === 'string' || textRules.has(varying[0]))) {
    const { text = varying[0], rule: inner } = textRules.get(varying[0]) ?? {};
    const values = inputs.map((input) => (isConstant(input) ? input.stored : undefined));
    const at = inputs.indexOf(varying[0]);
    const givesNull = !seesNull && values.includes(null);
    const textRule: Rule = (value) => {
      values[at] = inner ? inner(value) : value;
      const result = givesNull || (values[at] === null && !seesNull) ? null : call(rule, values);
      return type === 'bool' && result !== null ? (result ? 1 : 0) : result;
    };
    const isTest = type === 'bool' && spot === undefined && inner === undefined && !givesNull && at === 0;
    const test =
      isTest && values.length <= 2
        ? (options.test ?? ((value: string) => rule(value, values[1]) as boolean))
        : undefined;
    const column = mapText(type, text, spot, textRule, test);
    if (spot === undefined) textRules.set(column, { text, rule: textRule });
    return column;
  }
  const values = inputs.map((): unknown => null);
  const kernel: Kernel = (chunks, out, keys) => {
    if (!seesNull) for (const chunk of chunks) out.addNullsOf(chunk);
    if (fast?.(chunks, out)) return;
    let i = 0;
    try {
      for (; i < out.size; i++) {
        if (out.isNull(i)) continue;
        for (let k = 0; k < chunks.length; k++) values[k] = chunks[k].get(i);
        out.set(i, call(rule, values));
      }
    } catch (error) {
      throw placed(error, spot, varying.length > 0 ? keys.at(i) : undefined);
    }
  };
  return new KernelColumn(type, inputs, kernel, { throws: spot !== undefined, words }).folded();
}

/** Spreading the values costs more than most rules do. */
function call(rule: Rule, values: readonly unknown[]): unknown {
  return values.length === 1 ? rule(values[0]) : values.length === 2 ? rule(values[0], values[1]) : rule(...values);
}
