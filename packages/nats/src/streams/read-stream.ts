import { inputTable, type InputTableOptions } from '@tickframe/table';
import { buildNode, type InputNode, nodeOf } from '@tickframe/table/internal';
import { applyMessage } from './apply-message.js';
import { FeedNode } from './feed.js';
import type { Layout } from './layout.js';
import { StreamError } from './stream-error.js';

export interface ProblemOptions {
  /** Hears of a message that cannot be read and of history that is gone. Unless it says `'skip'`, the table fails. */
  readonly onProblem?: (problem: StreamError) => 'skip' | 'fail';
}

export type StreamReadOptions<Name extends string = string> = Omit<InputTableOptions<Name>, 'keys'> & ProblemOptions;

/** The rows of some partitions as a node, with one count for the caller. */
export function readPartitions(layout: Layout, partitions: readonly number[], options: StreamReadOptions): FeedNode {
  const { onProblem, ...tableOptions } = options;
  using handle = inputTable(layout.schema, { ...tableOptions, keys: layout.keys });
  const input = nodeOf(handle) as InputNode;
  const logs = partitions.map((partition) => layout.logs[partition]);
  const feed = buildNode(() => new FeedNode(input, logs, 0));
  const report = (problem: StreamError): void => {
    if (onProblem?.(problem) !== 'skip') throw problem;
  };
  logs.forEach((log, i) =>
    feed.follow(log, {
      onMessage(bytes, mark) {
        try {
          applyMessage(layout, partitions[i], bytes, input);
        } catch (cause) {
          report(new StreamError(log.name, mark.sequence, mark.sequence, cause));
        }
        feed.advance(i, mark);
      },
      onDropped(first, last) {
        report(new StreamError(log.name, first, last));
        feed.advance(i, { sequence: last, time: null });
      },
    }),
  );
  return feed;
}
