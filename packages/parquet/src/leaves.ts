import type { SchemaElement, SchemaTree } from 'hyparquet';

/** A column of the file that holds values: a whole flat column, or one field inside a nested one. */
export interface Leaf {
  readonly element: SchemaElement;
  /** Its place among the chunks of a row group. */
  readonly index: number;
  /** The definition level of a value that is not null, and the number of lists around it. */
  readonly definition: number;
  readonly repetition: number;
}

/** The leaves of each column. */
export function leavesOf(columns: readonly SchemaTree[]): Leaf[][] {
  let index = 0;
  const visit = ({ element, children }: SchemaTree, definition: number, repetition: number): Leaf[] => {
    if (element.repetition_type !== 'REQUIRED') definition++;
    if (element.repetition_type === 'REPEATED') repetition++;
    if (children.length === 0) return [{ element, index: index++, definition, repetition }];
    return children.flatMap((child) => visit(child, definition, repetition));
  };
  return columns.map((column) => visit(column, 0, 0));
}
