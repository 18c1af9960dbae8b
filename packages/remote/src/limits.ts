import { entriesOf, invalidArgument, wholeNumber } from '@tickframe/table/internal';
import { TickframeError } from '@tickframe/values';

/** What a server allows. All but `clients` count for each client. */
export interface Limits {
  readonly clients: number;
  /** The size of a message from a client, such as a write. */
  readonly messageBytes: number;
  readonly subscriptions: number;
  readonly viewportRows: number;
  readonly seriesWidth: number;
  /** Filters, sorts and selections in one query. */
  readonly querySteps: number;
  /** Choices to expand or collapse that one view of a hierarchy remembers. */
  readonly expansions: number;
  /** Requests that wait for their answers. */
  readonly requests: number;
}

const DEFAULTS: Limits = {
  clients: 1000,
  messageBytes: 4 * 2 ** 20,
  subscriptions: 100,
  viewportRows: 10_000,
  seriesWidth: 10_000,
  querySteps: 32,
  expansions: 10_000,
  requests: 1000,
};

export function limitsOf(given: Partial<Limits>): Limits {
  const limits = { ...DEFAULTS };
  for (const [name, value] of entriesOf<number | undefined>(given, 'limits')) {
    if (!Object.hasOwn(DEFAULTS, name))
      throw invalidArgument('A limit', `one of ${Object.keys(DEFAULTS).join(', ')}`, name);
    if (value !== undefined) limits[name as keyof Limits] = wholeNumber(value, name, 1);
  }
  return Object.freeze(limits);
}

export function checkLimit(limits: Limits, name: keyof Limits, amount: number): void {
  if (amount <= limits[name]) return;
  throw new TickframeError(
    'LIMIT_EXCEEDED',
    `The server's limit on ${name} is ${limits[name]}, and this needs ${amount}`,
  );
}

export function checkViewport(limits: Limits, start: number, end: number): void {
  checkLimit(limits, 'viewportRows', wholeNumber(end, 'end', wholeNumber(start, 'start')) - start);
}
