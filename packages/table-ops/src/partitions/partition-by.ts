import { Scope, scope } from '@tickframe/liveness';
import { type ColumnName, type Simplify, Table, type UnknownRow } from '@tickframe/table';
import {
  type AnyTable,
  buildNode,
  handleLike,
  invalidArgument,
  NAMES_USAGE,
  namesOf,
  nodeOf,
  type RowOfTable,
  type TableNode,
} from '@tickframe/table/internal';
import { checkArguments } from '@tickframe/values/internal';
import { mergeParts } from './merged-parts.js';
import { type PartsNode, type PartTransform, SourcePartsNode, TransformedPartsNode } from './parts-node.js';
import { Router } from './router.js';

/** The values of the key columns `Names`, in that order. */
export type KeyValues<Row, Names extends readonly (keyof Row)[]> = { -readonly [At in keyof Names]: Row[Names[At]] };

/** A handle on a table for each key. Closing it leaves alone the tables that have been taken from it. */
export class PartitionedTable<
  Row extends object = UnknownRow,
  KeyRow extends object = UnknownRow,
  Values extends readonly unknown[] = unknown[],
> implements Disposable {
  /** A live table with a row for each part. It is closed with this handle. */
  readonly keys: Table<KeyRow>;
  /** Apart from `keys`, which the user may close. */
  readonly #handle: Table;
  /** A closed handle of the kind that parts should be. It holds no node, so nodes may hold it. */
  readonly #like: Table;
  readonly #scope = Scope.peek();

  /** @internal Takes over one count on `node`. */
  constructor(node: PartsNode, like: Table) {
    this.#like = like;
    this.#handle = handleLike(like, node);
    this.keys = handleLike(like, node.retain());
    this.#scope?.disown(this.#handle);
    this.#scope?.disown(this.keys);
    this.#scope?.own(this);
  }

  get isClosed(): boolean {
    return this.#handle.isClosed;
  }

  get error(): Error | undefined {
    return this.#handle.error;
  }

  /** A new handle on the part with these key values, or `undefined` if there is none. */
  get(...values: Values): Table<Row> | undefined {
    const node = this.node();
    const slot = node.router.slotOf(values);
    return node.rows.has(slot) ? handleLike(this.#like, node.takePart(slot)) : undefined;
  }

  /**
   * The same keys, each with the table that `make` gives for its part. For a new key it runs inside the cycle. Handles
   * that it makes are closed when it returns.
   */
  transform<Made extends AnyTable>(
    make: (part: Table<Row>) => Made,
  ): PartitionedTable<RowOfTable<Made>, KeyRow, Values> {
    checkArguments('transform', arguments, 1);
    if (typeof make !== 'function') throw invalidArgument('The transform', 'a function', make);
    const source = this.node();
    const transform = partTransformOf(make, this.#like);
    return new PartitionedTable(
      buildNode(() => new TransformedPartsNode(source, transform)),
      this.#like,
    );
  }

  /** One table of all the parts, one after another. */
  merge(): Table<Row> {
    checkArguments('merge', arguments, 0);
    const source = this.node();
    return handleLike(
      this.#like,
      buildNode(() => mergeParts(source)),
    );
  }

  close(): void {
    this.#scope?.disown(this);
    this.keys.close();
    this.#handle.close();
  }

  [Symbol.dispose](): void {
    this.close();
  }

  private node(): PartsNode {
    return nodeOf(this.#handle) as PartsNode;
  }
}

/** Outside the class, so that the node which keeps this closure does not keep the handle. */
function partTransformOf<Row extends object>(make: (part: Table<Row>) => unknown, like: Table): PartTransform {
  return (part) => {
    let node!: TableNode;
    scope(() => {
      const result = make(handleLike(like, part.retain()));
      if (!(result instanceof Table)) throw invalidArgument('The result of a transform', 'a table', result);
      node = nodeOf(result).retain();
    });
    return node;
  };
}

/** Splits a table by key. Parts appear, empty and are released as keys come and go, and share the source's columns. */
export function partitionBy<Row extends object, const Names extends readonly ColumnName<NoInfer<Row>>[]>(
  table: Table<Row>,
  keys: Names,
): PartitionedTable<Row, Simplify<Pick<Row, Names[number]>>, KeyValues<Row, Names>> {
  checkArguments('partitionBy', arguments, 2, NAMES_USAGE);
  const source = nodeOf(table);
  const names = namesOf(keys, 'the keys');
  const like: Table = handleLike(table, source.retain());
  like.close();
  return new PartitionedTable(
    buildNode(() => new SourcePartsNode(new Router(source, names))),
    like,
  );
}
