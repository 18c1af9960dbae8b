import type { CompiledFormula, Formula } from '@tickframe/expression';
import { compileFormulaWith } from '@tickframe/expression/internal';
import type { Named } from '@tickframe/table';
import { entriesOf, isReordered, type TableNode } from '@tickframe/table/internal';
import { TickframeError } from '@tickframe/values';
import { describeValue } from '@tickframe/values/internal';

/** Stacks a node on `source` for each formula, in order. */
export function addFormulas(
  source: TableNode,
  formulas: Named<Formula<never>>,
  makeNode: (source: TableNode, name: string, formula: CompiledFormula) => TableNode,
): TableNode {
  const entries = entriesOf(formulas, 'the formulas');
  const names = new Set(entries.map(([name]) => name));
  return entries.reduce((node, [name, formula]) => {
    const explain = (unknown: string): TickframeError | undefined =>
      unknown !== name && names.has(unknown) && isReordered(formulas, name) ? ranTooEarly(name, unknown) : undefined;
    return makeNode(node, name, compileFormulaWith(formula, node.columns, name, node.rows, explain));
  }, source);
}

/** The order in which they were written is lost, and a guess at it could change which version of a column a formula sees. */
function ranTooEarly(name: string, needed: string): TickframeError {
  const [early, late] = [name, needed].map(describeValue);
  const problem = `The formula of ${early} needs ${late}, but JavaScript reorders an object key such as ${early}, which puts it first`;
  return new TickframeError(
    'INVALID_ARGUMENT',
    `${problem}. Give the formulas as pairs: [[${late}, …], [${early}, …]]`,
  );
}
