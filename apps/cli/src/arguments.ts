import { parseArgs } from 'node:util';
import { describeValue, suggest } from '@tickframe/values/internal';

export interface Flag {
  /** What its value is called in the help. A flag without one is a switch. */
  readonly value?: string;
  readonly repeats?: boolean;
  readonly help: string;
}

export type Flags = Readonly<Record<string, Flag>>;

export interface Command {
  readonly name: string;
  readonly operands: string;
  readonly summary: string;
  /** By their heading in the help. */
  readonly flags: Readonly<Record<string, Flags>>;
  readonly examples: readonly string[];
  run(args: Arguments): Promise<void>;
}

/** What other tools call the same flags. */
const KNOWN_AS = new Map(
  Object.entries({
    '--limit': '--head',
    '-n': '--head',
    '-o': '--output',
    '--filter': '--where',
    '--group-by': '--by',
    '--order-by': '--sort',
    '--columns': '--select',
    '--sep': '--delimiter',
    '--quotechar': '--quote',
    '--escapechar': '--escape',
    '--footer': '--skip-footer',
  }),
);

/** A mistake in the command line itself. */
export class UsageError extends Error {}

export class Arguments {
  constructor(
    readonly operands: readonly string[],
    /** The flags in the order given. */
    readonly given: readonly { name: string; value: string }[],
  ) {}

  get file(): string {
    const { operands } = this;
    if (operands.length === 1) return operands[0];
    if (operands.length === 0) throw new UsageError('A file is needed, or - for standard input.');
    const extra = describeValue(operands[1]);
    throw new UsageError(`One file is expected, but ${extra} follows it. Put a value that has spaces in quotes.`);
  }

  all(name: string): string[] {
    return this.given.filter((flag) => flag.name === name).map(({ value }) => value);
  }

  has(name: string): boolean {
    return this.all(name).length > 0;
  }

  text(name: string): string | undefined {
    return this.all(name).at(0);
  }

  count(name: string, least = 0): number | undefined {
    const text = this.text(name);
    if (text === undefined) return undefined;
    if (/^\d{1,15}$/.test(text) && Number(text) >= least) return Number(text);
    throw new UsageError(`--${name} takes a whole number from ${least} up, not ${describeValue(text)}.`);
  }

  choice<const Choice extends string>(name: string, choices: readonly Choice[]): Choice | undefined {
    const text = this.text(name) as Choice | undefined;
    if (text === undefined || choices.includes(text)) return text;
    throw new UsageError(`--${name} cannot be ${describeValue(text)}. Choose from ${choices.join(' ')}`);
  }
}

export function parseArguments(command: Command, args: string[]): Arguments {
  const flags = new Map(Object.values(command.flags).flatMap((group) => Object.entries(group)));
  const options = Object.fromEntries(
    [...flags].map(([name, { value }]) => [name, { type: value === undefined ? 'boolean' : 'string' } as const]),
  );
  const { positionals, tokens } = parseArgs({ args, options, strict: false, tokens: true });
  const given: { name: string; value: string }[] = [];
  for (const token of tokens) {
    if (token.kind !== 'option') continue;
    const { name, rawName, value } = token;
    const flag = flags.get(name);
    if (flag === undefined) {
      const known = [...flags.keys()].map((each) => `--${each}`);
      const nearest = suggest(KNOWN_AS.get(rawName) ?? rawName, known);
      const advice = nearest.endsWith('?') ? nearest : `tickframe ${command.name} --help lists the flags.`;
      throw new UsageError(`Unknown flag ${rawName}. ${advice}`);
    }
    if (flag.value === undefined && value !== undefined) throw new UsageError(`${rawName} takes no value.`);
    if (flag.value !== undefined && (value === undefined || (!token.inlineValue && value.startsWith('--')))) {
      throw new UsageError(`${rawName} needs a value: ${rawName} ${flag.value}`);
    }
    if (!flag.repeats && given.some((each) => each.name === name)) throw new UsageError(`${rawName} is given twice.`);
    given.push({ name, value: value ?? '' });
  }
  return new Arguments(positionals, given);
}
