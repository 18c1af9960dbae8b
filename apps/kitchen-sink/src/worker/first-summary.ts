import { agg, scope, type Table } from 'tickframe';
import type { Summary } from '../messages.js';
import { isNumeric } from '../summary.js';

const SAMPLE_ROWS = 10_000;

/** Something to look at first: the text column that makes the fewest groups, and the first column of numbers. */
export function firstSummary(file: Table): Summary {
  const texts = file.columns.filter(({ type }) => type === 'string').map(({ name }) => name);
  const counts = texts.map((name) => ({
    name,
    groups: scope(() =>
      Number(
        file
          .head(SAMPLE_ROWS)
          .aggBy({ n: agg.countDistinct(name) })
          .toRows()[0]?.n ?? 0,
      ),
    ),
  }));
  const [fewest] = counts.filter(({ groups }) => groups > 1).sort((a, b) => a.groups - b.groups);
  const number = file.columns.find(isNumeric);
  return {
    groups: fewest ? [fewest.name] : texts.slice(0, 1),
    // Whole numbers tend to be amounts, and fractions to be measures, which do not add up.
    aggregates: number ? [{ operation: number.type.startsWith('float') ? 'avg' : 'sum', column: number.name }] : [],
  };
}
