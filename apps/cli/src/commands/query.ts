import { type Command, UsageError } from '../arguments.js';
import { INPUT_FLAGS, readInput, readOptionsOf } from '../input.js';
import { follow } from '../live/follow.js';
import { replayQuery } from '../live/replay.js';
import { Output, OUTPUT_FLAGS } from '../output/results.js';
import { planOf, QUERY_FLAGS } from '../query/plan.js';

export const query: Command = {
  name: 'query',
  operands: 'FILE',
  summary: 'Filter, group and sort a file, once or live.',
  flags: {
    Query: QUERY_FLAGS,
    Live: {
      replay: { value: 'ROWS_PER_TICK', help: 'Feed the file in live, and redraw the result.' },
      follow: { help: 'Keep reading a CSV or JSON Lines file as it grows.' },
    },
    Output: OUTPUT_FLAGS,
    Input: INPUT_FLAGS,
  },
  examples: [
    "tickframe query trades.csv --where 'Size >= 100' --sort Price:desc --head 10",
    "tickframe query trades.csv --by Sym --agg 'Volume=sum(Size)' --replay 500",
    "tickframe query sales.csv --update 'Net=`Unit Price` * Qty' --output net.parquet",
    "tickframe query log.jsonl --by Status --agg 'P99=percentile(Ms, 0.99)' --follow",
    'cat trades.csv | tickframe query - --format json',
  ],

  async run(args) {
    const { file } = args;
    const plan = planOf(args);
    const output = new Output(args, args.count('head'));
    const rowsPerTick = args.count('replay', 1);
    if (args.has('follow')) {
      if (rowsPerTick !== undefined) throw new UsageError('--replay and --follow cannot be used together.');
      return follow(file, readOptionsOf(file, args), plan, output);
    }
    const source = await readInput(file, args);
    await (rowsPerTick === undefined
      ? output.write(plan.apply(source))
      : replayQuery(source, rowsPerTick, plan, output));
  },
};
