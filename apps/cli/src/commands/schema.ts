import { table, type Table } from 'tickframe';
import type { Command } from '../arguments.js';
import { INPUT_FLAGS, readInput } from '../input.js';
import { countNulls } from '../nulls.js';
import { Output, OUTPUT_FLAGS } from '../output/results.js';

export const schema: Command = {
  name: 'schema',
  operands: 'FILE',
  summary: 'List the columns of a file, with their types.',
  flags: { Output: OUTPUT_FLAGS, Input: INPUT_FLAGS },
  examples: ['tickframe schema trades.parquet', 'tickframe schema orders.csv --date-order dmy --format json'],

  async run(args) {
    const output = new Output(args, Infinity);
    const source = await readInput(args.file, args);
    const rows = source.columns.map(({ name, type }) => {
      const nulls = countNulls(source, name);
      return { name, type, values: source.size - nulls, nulls };
    });
    await output.write(
      table(rows, { schema: { name: 'string', type: 'string', values: 'float64', nulls: 'float64' } }) as Table,
    );
  },
};
