import type { Command, Flags } from './arguments.js';

export function overview(commands: readonly Command[]): string {
  const lines = commands.map(({ name, operands, summary }) => `${`${name} ${operands}`.padEnd(16)}${summary}`);
  const examples = commands.flatMap((command) => command.examples.slice(0, 2));
  return [
    'Usage: tickframe COMMAND [flags]',
    section('Commands', lines),
    section('Examples', examples),
    'tickframe COMMAND --help lists the flags of a command.',
  ].join('\n\n');
}

export function commandHelp({ name, operands, summary, flags, examples }: Command): string {
  return [
    `Usage: tickframe ${name} ${operands} [flags]`,
    `${summary} A FILE of - is standard input.`,
    ...Object.entries(flags).map(([heading, group]) => section(heading, flagLines(group))),
    section('Examples', examples),
  ].join('\n\n');
}

function flagLines(flags: Flags): string[] {
  return Object.entries(flags).flatMap(([name, { value = '', help }]) =>
    (help.match(/\S.{0,53}(?= |$)/g) ?? []).map((line, i) => (i === 0 ? `--${name} ${value}` : '').padEnd(24) + line),
  );
}

function section(heading: string, lines: readonly string[]): string {
  return [`${heading}:`, ...lines].join('\n  ');
}
