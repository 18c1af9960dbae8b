import type { Chunk, WritableChunk } from '@tickframe/chunk';
import { CodeCache } from '@tickframe/chunk/internal';
import type { ColumnSource } from '@tickframe/column-source';
import { type ColumnType, TickframeError } from '@tickframe/values';
import { FormulaError, type Spot } from '../syntax/spot.js';
import { isConstant, type Kernel, KernelColumn } from './kernel-column.js';

/** A stored value, or null, from the stored values of one row. A bool may also be given as true or false. */
export type RowRule = (...values: never[]) => unknown;
type Rule = (...values: unknown[]) => unknown;

interface RowOptions {
  /** Given when the rule can throw: where its errors point. */
  readonly spot?: Spot;
  /** Without this, a null input gives null and the rule is not called. */
  readonly seesNull?: boolean;
  /** Does a whole chunk, nulls aside, or returns false to leave it to the rule. */
  readonly fast?: (inputs: readonly Chunk[], out: WritableChunk) => boolean;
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
  const { spot, seesNull, fast } = options;
  const rule = rowRule as Rule;
  const varying = inputs.filter((input) => !isConstant(input));
  if (varying.length === 1 && (varying[0].type === 'string' || textRules.has(varying[0]))) {
    const { text = varying[0], rule: inner } = textRules.get(varying[0]) ?? {};
    const values = inputs.map((input) => (isConstant(input) ? input.stored : undefined));
    const at = inputs.indexOf(varying[0]);
    const givesNull = !seesNull && values.includes(null);
    return mapText(type, text, spot, (value) => {
      values[at] = inner ? inner(value) : value;
      const result = givesNull || (values[at] === null && !seesNull) ? null : rule(...values);
      return type === 'bool' && result !== null ? Number(result) : result;
    });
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
        out.set(i, rule(...values));
      }
    } catch (error) {
      throw placed(error, spot, varying.length > 0 ? keys.at(i) : undefined);
    }
  };
  return new KernelColumn(type, inputs, kernel, { throws: spot !== undefined }).folded();
}

const NULL_VERDICT = 2;

function mapText(type: ColumnType, text: ColumnSource, spot: Spot | undefined, rule: Rule): ColumnSource {
  // For a bool the cache holds the verdict. Otherwise it marks the codes that have an item in `results`.
  const cache = new CodeCache();
  const results: unknown[] = [];
  const kernel: Kernel = ([chunk], out, keys) => {
    const { dictionary, int32: codes, size } = chunk;
    let i = 0;
    try {
      if (dictionary === null) {
        for (; i < size; i++) out.set(i, rule(chunk.get(i)));
        return;
      }
      const known = cache.entriesFor(dictionary);
      if (type === 'bool') {
        let seen = 0;
        for (const verdicts = out.int32; i < size; i++) {
          const code = codes[i];
          if (known[code] < 0) cache.remember(code, (rule(dictionary.entries[code]) ?? NULL_VERDICT) as number);
          seen |= verdicts[i] = known[code];
        }
        if (seen >= NULL_VERDICT) for (i = 0; i < size; i++) if (out.int32[i] === NULL_VERDICT) out.setNull(i);
        return;
      }
      while (results.length < dictionary.entries.length) results.push(null);
      for (; i < size; i++) {
        const code = codes[i];
        if (known[code] < 0) {
          results[code] = rule(dictionary.entries[code]);
          cache.remember(code, 0);
        }
        out.set(i, results[code]);
      }
    } catch (error) {
      throw placed(error, spot, keys.at(i));
    }
  };
  const column = new KernelColumn(type, [text], kernel, { throws: spot !== undefined });
  if (spot === undefined) textRules.set(column, { text, rule });
  return column;
}

function placed(error: unknown, spot: Spot | undefined, key: number | undefined): unknown {
  if (spot === undefined || !(error instanceof TickframeError)) return error;
  return new FormulaError(error.code, `${spot.owner(key)}: ${error.message}.`, spot);
}
