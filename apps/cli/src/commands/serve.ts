import { parse } from 'node:path';
import { TableServer } from '@tickframe/remote';
import { listen, type ListenOptions } from '@tickframe/remote/node';
import { replay, TickframeError, UpdateGraph } from 'tickframe';
import { type Arguments, type Command, UsageError } from '../arguments.js';
import { INPUT_FLAGS, readInput } from '../input.js';
import { forTerminal } from '../output/messages.js';

/** It is fixed, so that clients find a server that has been restarted. */
const DEFAULT_PORT = 8470;
const TICK_MILLIS = 50;

export const serve: Command = {
  name: 'serve',
  operands: 'FILE...',
  summary: 'Serve files as tables over WebSockets.',
  flags: {
    Server: {
      port: { value: 'N', help: `The default is ${DEFAULT_PORT}, and 0 takes any free port.` },
      replay: { value: 'ROWS_PER_TICK', help: 'Feed the files in live, 20 ticks a second.' },
    },
    Access: {
      host: { value: 'ADDRESS', help: 'The default is 127.0.0.1. Any but a loopback address needs a token.' },
      token: { value: 'TEXT', help: 'What clients must give. The default is $TICKFRAME_TOKEN.' },
      insecure: { help: 'Serve another address without a token.' },
      origin: { value: 'URL', repeats: true, help: 'A page that may connect, besides those on loopback.' },
      'host-name': { value: 'NAME', repeats: true, help: 'A name that clients know the server by.' },
    },
    Input: INPUT_FLAGS,
  },
  examples: ['tickframe serve trades.csv quotes.parquet', 'tickframe serve trades.csv --replay 500 --port 9000'],

  async run(args) {
    const files = filesByName(args.operands);
    const options = listenOptionsOf(args);
    const rowsPerTick = args.count('replay', 1);
    const graph = new UpdateGraph({ interval: TICK_MILLIS });
    const tables = [];
    for (const [name, file] of files) tables.push({ name, table: await readInput(file, args) });

    // Only now, so that a client that reconnects never finds its table missing.
    const server = new TableServer();
    for (const { name, table } of tables) {
      server.set(name, rowsPerTick === undefined ? table : replay(table, { rowsPerTick }, { graph }));
    }
    const { url } = await listen(server, options).catch((error: unknown) => {
      throw error instanceof TickframeError && error.code === 'INVALID_ARGUMENT'
        ? new UsageError(error.message)
        : error;
    });
    const lines = tables.map(({ name, table: { size } }) => {
      return `  ${name}: ${size.toLocaleString('en-US')} ${size === 1 ? 'row' : 'rows'}`;
    });
    console.log(forTerminal([`Serving on ${url}`, ...lines].join('\n')));
  },
};

function filesByName(operands: readonly string[]): Map<string, string> {
  if (operands.length === 0) throw new UsageError('A file is needed, or - for standard input.');
  const files = [...new Set(operands)];
  const stems = files.map((file) => (file === '-' ? 'stdin' : parse(file).name));
  const isTaken = (stem: string, own: number): boolean =>
    files.some((file, i) => i !== own && (stems[i] === stem || file === stem));
  return new Map(files.map((file, i) => [isTaken(stems[i], i) ? file : stems[i], file]));
}

function listenOptionsOf(args: Arguments): ListenOptions {
  return {
    port: args.count('port') ?? DEFAULT_PORT,
    host: args.text('host'),
    token: args.text('token') ?? process.env.TICKFRAME_TOKEN,
    insecure: args.has('insecure'),
    origins: args.all('origin'),
    hostNames: args.all('host-name'),
  };
}
