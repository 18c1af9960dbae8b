import type { Table } from '@tickframe/table';
import { checkOptions, derive, invalidArgument, nodeOf } from '@tickframe/table/internal';
import { checkArguments } from '@tickframe/values/internal';
import { LiveTimeMatcher } from './lookup/live-time-matcher.js';
import { LookupNode } from './lookup/lookup-node.js';
import { SweepingTimeMatcher } from './lookup/sweeping-time-matcher.js';
import { sidesOf } from './matching/side.js';
import {
  broughtColumnsOf,
  choiceOf,
  type JoinColumnOptions,
  type JoinedRow,
  type JoinKeys,
  pairsOf,
} from './options.js';

export interface AsOfJoinOptions<Left, Right> extends Partial<JoinColumnOptions<Left, Right>> {
  /** A number or time column that both tables have, or the left one's name with the right one's. */
  readonly time: JoinKeys<Left, Right>;
  /** `'backward'`, the default, takes the latest right row at or before the left time. `'forward'` takes the earliest at or after it. */
  readonly direction?: 'backward' | 'forward';
  /** Leaves out right rows whose time equals the left one. */
  readonly strict?: boolean;
}

/** A row for each left row, with the columns of the right row in force at its time. Neither side needs to be sorted. */
export function asOfJoin<Left extends object, Right extends object, const Options extends AsOfJoinOptions<Left, Right>>(
  left: Table<Left>,
  right: Table<Right>,
  options: Options,
): Table<JoinedRow<Left, Right, Options, null>> {
  checkArguments('asOfJoin', arguments, 3);
  checkOptions(options, 'asOfJoin', ['on', 'time', 'columns', 'direction', 'strict']);
  const sign = choiceOf(options.direction, 'direction', ['backward', 'forward']) === 'backward' ? 1 : -1;
  const isStrict = choiceOf(options.strict, 'strict', [false, true]);
  const rightNode = nodeOf(right);
  return derive(left, (leftNode) => {
    const on = pairsOf(leftNode, rightNode, options.on ?? [], 'on');
    const times = pairsOf(leftNode, rightNode, options.time ?? [], 'time');
    if (times.length !== 1) throw invalidArgument('time', "one column's name, or { Left: 'Right' }", options.time);
    const sides = sidesOf(leftNode, rightNode, on, times[0]);
    const brought = broughtColumnsOf(leftNode, rightNode, options.columns, [...on, ...times]);
    const Matcher = sides[1].isLive ? LiveTimeMatcher : SweepingTimeMatcher;
    return new LookupNode('asOfJoin', ...sides, brought, () => new Matcher(...sides, sign, isStrict));
  });
}
