#!/usr/bin/env node
import { readFileSync } from 'node:fs';
import { messageOf } from '@tickframe/values';
import { describeValue, suggest } from '@tickframe/values/internal';
import { type Command, parseArguments, UsageError } from './arguments.js';
import { query } from './commands/query.js';
import { schema } from './commands/schema.js';
import { serve } from './commands/serve.js';
import { commandHelp, overview } from './help.js';
import { explained, say } from './output/messages.js';

const COMMANDS: readonly Command[] = [query, schema, serve];

async function main([name, ...rest]: string[]): Promise<void> {
  if (name === 'help' && rest.length > 0) return main([rest[0], '--help']);
  if (name === '--help' || name === '-h' || name === 'help') return console.log(overview(COMMANDS));
  if (name === '--version') {
    const manifest = readFileSync(new URL('../package.json', import.meta.url), 'utf8');
    return console.log((JSON.parse(manifest) as { version: string }).version);
  }
  if (name === undefined) throw new UsageError(`A command is needed.\n\n${overview(COMMANDS)}`);
  const command = COMMANDS.find((each) => each.name === name);
  if (command === undefined) {
    const names = COMMANDS.map((each) => each.name);
    throw new UsageError(`Unknown command ${describeValue(name)}. ${suggest(name, names)}`);
  }
  if (rest.includes('--help') || rest.includes('-h')) return console.log(commandHelp(command));
  await command.run(parseArguments(command, rest));
}

function fail(error: unknown): void {
  say(messageOf(error));
  // Standard input may still be open, and would keep the process alive.
  process.stderr.write('', () => process.exit(error instanceof UsageError ? 2 : 1));
}

// Whoever closed the pipe has read all that they want.
process.stdout.on('error', (error: NodeJS.ErrnoException) =>
  error.code === 'EPIPE' ? process.exit(0) : fail(explained(error, 'write to standard output')),
);
process.stderr.on('error', () => {});
main(process.argv.slice(2)).catch(fail);
