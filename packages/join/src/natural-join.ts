import type { Table } from '@tickframe/table';
import { checkOptions, derive, nodeOf } from '@tickframe/table/internal';
import { checkArguments } from '@tickframe/values/internal';
import type { Duplicates } from './lookup/key-matcher.js';
import { LiveKeyMatcher } from './lookup/live-key-matcher.js';
import { LookupNode } from './lookup/lookup-node.js';
import { StaticKeyMatcher } from './lookup/static-key-matcher.js';
import { sidesOf } from './matching/side.js';
import { broughtColumnsOf, choiceOf, type JoinColumnOptions, type JoinedRow, pairsOf } from './options.js';

export interface NaturalJoinOptions<Left, Right> extends JoinColumnOptions<Left, Right> {
  /** What a left row with several right rows gets. The default is `'error'`. */
  readonly duplicates?: Duplicates;
}

/** A row for each left row, with the columns of the right row that has its key, or with nulls. */
export function naturalJoin<
  Left extends object,
  Right extends object,
  const Options extends NaturalJoinOptions<Left, Right>,
>(left: Table<Left>, right: Table<Right>, options: Options): Table<JoinedRow<Left, Right, Options, null>> {
  checkArguments('naturalJoin', arguments, 3);
  checkOptions(options, 'naturalJoin', ['on', 'columns', 'duplicates']);
  return joinByKey('naturalJoin', left, right, options);
}

/** Like `naturalJoin`, but it is an error unless each left row has exactly one right row. */
export function exactJoin<
  Left extends object,
  Right extends object,
  const Options extends JoinColumnOptions<Left, Right>,
>(left: Table<Left>, right: Table<Right>, options: Options): Table<JoinedRow<Left, Right, Options>> {
  checkArguments('exactJoin', arguments, 3);
  checkOptions(options, 'exactJoin', ['on', 'columns']);
  return joinByKey('exactJoin', left, right, options);
}

function joinByKey<Left extends object, Right extends object, Result extends object>(
  verb: 'naturalJoin' | 'exactJoin',
  leftTable: Table<Left>,
  rightTable: Table<Right>,
  options: NaturalJoinOptions<Left, Right>,
): Table<Result> {
  const duplicates = choiceOf<Duplicates>(options.duplicates, 'duplicates', ['error', 'first', 'last']);
  const rightNode = nodeOf(rightTable);
  return derive(leftTable, (leftNode) => {
    const on = pairsOf(leftNode, rightNode, options.on, 'on');
    const [left, right] = sidesOf(leftNode, rightNode, on);
    const brought = broughtColumnsOf(leftNode, rightNode, options.columns, on);
    const Matcher = right.isLive ? LiveKeyMatcher : StaticKeyMatcher;
    return new LookupNode(verb, left, right, brought, () => new Matcher(left, right, duplicates, verb === 'exactJoin'));
  });
}
