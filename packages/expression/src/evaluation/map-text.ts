import type { Chunk, Dictionary, WritableChunk } from '@tickframe/chunk';
import { CodeCache, TextDictionary, translate } from '@tickframe/chunk/internal';
import type { ColumnSource } from '@tickframe/column-source';
import type { ColumnType } from '@tickframe/values';
import { placed, type Spot } from '../syntax/spot.js';
import { type Kernel, KernelColumn, type WordKernel } from './kernel-column.js';

type TextRule = (text: unknown) => unknown;
/** The same rule for a bool column and text that is not null, in a form that spares each row some calls. */
type TextTest = (text: string) => boolean;

const NULL_VERDICT = 2;
/** Two dictionaries may have this many pairs of codes, and so many for each row that they have been asked for. */
const MAX_PAIRS = 2 ** 20;
const PAIRS_PER_ROW = 16;

/** Codes for the text that a rule gives. Nothing says when a text is no longer needed, so a full dictionary is replaced. */
export class ResultCodes {
  dictionary = new TextDictionary();

  /** Whether it started afresh, given how many results can be in use. Chunks that have the old dictionary stay right. */
  renews(inUse: number): boolean {
    if (this.dictionary.size <= 2 * inUse + 64) return false;
    this.dictionary = new TextDictionary();
    return true;
  }

  /** Gives a chunk of codes its dictionary and its nulls. */
  finish(out: WritableChunk): Chunk {
    const { int32: codes, size } = out;
    out.dictionary = this.dictionary;
    for (let i = codes.subarray(0, size).indexOf(0); i >= 0 && i < size; i++) if (codes[i] === 0) out.setNull(i);
    return out;
  }
}

/** A column from a rule for one text, which runs once for each entry of a dictionary. Text that it gives is coded too. */
export function mapText(
  type: ColumnType,
  text: ColumnSource,
  spot: Spot | undefined,
  rule: TextRule,
  test?: TextTest,
): ColumnSource {
  // For a bool the cache holds the verdict, and for text its code. Otherwise it marks the codes that have an item in `results`.
  const cache = new CodeCache();
  const results: unknown[] = [];
  const kernel: Kernel = ([chunk], out, keys) => {
    const { dictionary, int32: codes, size } = chunk;
    let i = 0;
    try {
      if (dictionary === null && test !== undefined) {
        const ifNull = chunk.nulls === null ? 0 : (rule(null) as number | null);
        if (ifNull === null) out.addNullsOf(chunk);
        return testEach(chunk.objects, chunk.nulls, test, ifNull ?? 0, out.int32, size);
      }
      if (dictionary === null) {
        for (const { objects, nulls } = chunk; i < size; i++)
          out.set(i, rule(nulls !== null && nulls[i] !== 0 ? null : objects[i]));
        return;
      }
      const known = cache.entriesFor(dictionary);
      if (type === 'bool') {
        const verdicts = out.int32;
        let seen = translate(codes, known, verdicts, size);
        if (seen < 0) {
          for (seen = 0; i < size; i++) {
            const code = codes[i];
            if (known[code] < 0) cache.remember(code, (rule(dictionary.entries[code]) ?? NULL_VERDICT) as number);
            seen |= verdicts[i] = known[code];
          }
        }
        if (seen >= NULL_VERDICT) for (i = 0; i < size; i++) if (verdicts[i] === NULL_VERDICT) out.setNull(i);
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
  const words = type === 'string' && spot === undefined ? recoding(rule, cache) : undefined;
  return new KernelColumn(type, [text], kernel, { throws: spot !== undefined, words });
}

function testEach(
  texts: readonly unknown[],
  nulls: Uint8Array | null,
  test: TextTest,
  ifNull: number,
  out: Int32Array,
  size: number,
): void {
  for (let i = 0; i < size; i++) out[i] = nulls !== null && nulls[i] !== 0 ? ifNull : test(texts[i] as string) ? 1 : 0;
}

function recoding(rule: TextRule, cache: CodeCache): WordKernel {
  const results = new ResultCodes();
  return ([{ dictionary, int32: codes }], buffer, size) => {
    if (dictionary === null) return null;
    if (results.renews(dictionary.entries.length)) cache.clear();
    const known = cache.entriesFor(dictionary);
    const out = buffer.take('int32', size);
    if (translate(codes, known, out.int32, size) < 0) {
      for (let i = 0, to = out.int32; i < size; i++) {
        const code = codes[i];
        if (known[code] < 0) cache.remember(code, results.dictionary.codeOf(rule(dictionary.entries[code]) as string));
        to[i] = known[code];
      }
    }
    return results.finish(out);
  };
}

/** For a rule that makes text from two texts, and gives null for a null. It runs once for each pair of codes. */
export function recodingPairs(rule: (a: string, b: string) => string): WordKernel {
  const results = new ResultCodes();
  let seen: { dictionary: Dictionary; generation: number; room: number }[] = [];
  let rowsSeen = 0;
  /** By pair of codes: that of the result, or −1. */
  let known: Int32Array | null = null;
  return (inputs, buffer, size) => {
    const [{ dictionary: left, int32: lefts }, { dictionary: right, int32: rights }] = inputs;
    if (left === null || right === null) return null;
    const isStale = [left, right].some(
      (dictionary, i) =>
        seen[i]?.dictionary !== dictionary ||
        seen[i].generation !== dictionary.generation ||
        seen[i].room < dictionary.entries.length,
    );
    if (isStale) {
      seen = [left, right].map((dictionary) => {
        return { dictionary, generation: dictionary.generation, room: Math.ceil(1.25 * dictionary.entries.length) };
      });
      [known, rowsSeen] = [null, 0];
    }
    const width = seen[1].room;
    const pairs = seen[0].room * width;
    if (known === null) {
      if (pairs > Math.min(MAX_PAIRS, PAIRS_PER_ROW * (rowsSeen += size))) return null;
      results.renews(pairs);
      known = new Int32Array(pairs).fill(-1);
    }
    const out = buffer.take('int32', size);
    for (let i = 0, to = out.int32, codes = known; i < size; i++) {
      const pair = (Math.imul(lefts[i], width) + rights[i]) | 0;
      if ((to[i] = codes[pair]) >= 0) continue;
      const [a, b] = [left.entries[lefts[i]], right.entries[rights[i]]];
      to[i] = codes[pair] = a === null || b === null ? 0 : results.dictionary.codeOf(rule(a, b));
    }
    return results.finish(out);
  };
}
