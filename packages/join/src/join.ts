import { RowSet } from '@tickframe/rowset';
import type { NamedItems, Table } from '@tickframe/table';
import { checkOptions, derive, keyColumnAt, nodeOf, StaticNode, type TableNode } from '@tickframe/table/internal';
import { checkArguments } from '@tickframe/values/internal';
import { type Side, sidesOf } from './matching/side.js';
import { broughtColumnsOf, choiceOf, type JoinColumnOptions, type JoinedRow, pairsOf } from './options.js';
import { type JoinType, loadPairs } from './pairs/load-pairs.js';
import { type JoinShape, pairColumnsOf } from './pairs/pair-columns.js';
import { PairNode } from './pairs/pair-node.js';

export interface JoinOptions<Left, Right> extends JoinColumnOptions<Left, Right> {
  /** `'left'` also keeps unmatched left rows, and `'full'` unmatched right rows too, last. The default is `'inner'`. */
  readonly type?: JoinType;
}

type NullIf<Options, Type> = 'type' extends keyof Options
  ? Extract<Options['type'], Type> extends never
    ? never
    : null
  : never;

/** In a full join a shared key may come from either side, and has the wider of their types. */
type WithSharedKeys<Left, Right, Options> = [NullIf<Options, 'full'>] extends [never]
  ? Left
  : {
      [Name in keyof Left]:
        Left[Name] | (Name extends SharedNames<Options['on' & keyof Options]> ? Right[Name & keyof Right] : never);
    };

type SharedNames<On, Items = NamedItems<On>> = On extends string
  ? On
  : On extends readonly string[]
    ? On[number]
    : { [Name in keyof Items]: Name & Items[Name] }[keyof Items];

export type PairedRow<Left, Right, Options> = JoinedRow<
  WithSharedKeys<Left, Right, Options>,
  Right,
  Options,
  NullIf<Options, 'left' | 'full'>,
  NullIf<Options, 'full'>
>;

/** A row for each pair of a left and a right row with the same key, in left order and then right order. */
export function join<Left extends object, Right extends object, const Options extends JoinOptions<Left, Right>>(
  left: Table<Left>,
  right: Table<Right>,
  options: Options,
): Table<PairedRow<Left, Right, Options>> {
  checkArguments('join', arguments, 3);
  checkOptions(options, 'join', ['on', 'columns', 'type']);
  const type = choiceOf<JoinType>(options.type, 'type', ['inner', 'left', 'full']);
  const rightNode = nodeOf(right);
  return derive(left, (leftNode) => {
    const on = pairsOf(leftNode, rightNode, options.on, 'on');
    const sides = sidesOf(leftNode, rightNode, on);
    const shape = { type, on, brought: broughtColumnsOf(leftNode, rightNode, options.columns, on) };
    return sides.some(({ isLive }) => isLive) ? new PairNode(...sides, shape) : staticJoin(...sides, shape);
  });
}

/** Nothing is kept but the two keys of each pair. */
function staticJoin(left: Side, right: Side, shape: JoinShape): TableNode {
  try {
    const { lefts, rights } = loadPairs(left, right, shape.type);
    const [leftKeys, rightKeys] = [keyColumnAt(left.node.rows, lefts), keyColumnAt(right.node.rows, rights)];
    return new StaticNode(
      RowSet.flat(lefts.length),
      pairColumnsOf(left.node, right.node, shape, leftKeys, rightKeys),
      'join',
    );
  } finally {
    left.close();
    right.close();
  }
}
