import { describeValue, suggest } from '@tickframe/values/internal';
import type { JsonOptions } from '../options.js';
import { OPEN_LIST, OPEN_OBJECT } from '../scanning/scanner.js';
import type { Container } from '../scanning/walker.js';
import type { Reading } from './reading.js';

/** An object or array on the way to the rows that has more members than this is taken to have no end. */
const MAX_MEMBERS = 2 ** 20;
const MAX_SUGGESTED = 1000;

/** Follows `rowsKey` down each value at the top of the file, and skips everything else. */
export class RowsPath {
  /** Whether rows have been found under a single key. A text with dots is no path from then on. */
  isOneKey = false;
  /** Whether a value at the top has ended with its rows found. */
  hasReadPage = false;
  private steps: readonly string[];
  /** Whether the steps come from text with dots, so that one key may stand for several of them. */
  private isDotted: boolean;
  private isFound = false;
  /** How many steps the furthest container has matched, and its keys. */
  private furthest = { matched: 0, keys: [] as string[] };

  constructor(
    private readonly reading: Reading,
    private readonly rowsKey: NonNullable<JsonOptions['rowsKey']>,
    private readonly readRows: (byte: number, key: string) => void,
  ) {
    this.isDotted = typeof rowsKey === 'string';
    this.steps = typeof rowsKey === 'string' ? rowsKey.split('.') : rowsKey.map(String);
  }

  readTop(byte: number): void {
    if (!this.leadsOn(byte, 0)) {
      throw this.reading.scanner.unexpected(`an object with the key ${describeValue(this.steps[0])}`);
    }
    this.isFound = false;
    this.reading.walker.enter(this.container(byte, 0));
  }

  private leadsOn(byte: number, matched: number): boolean {
    return byte === OPEN_OBJECT || (byte === OPEN_LIST && /^\d+$/.test(this.steps[matched]));
  }

  private container(bracket: number, matched: number): Container {
    const { scanner, walker } = this.reading;
    const keys: string[] = [];
    if (matched === 0 || matched > this.furthest.matched) this.furthest = { matched, keys };
    return {
      item: (byte, position, name) => {
        const key = bracket === OPEN_LIST ? String(position) : name;
        const next = this.matchedAfter(matched, key);
        if (next === this.steps.length) {
          this.arrive(byte, key, matched === 0);
        } else if (next > 0 && this.leadsOn(byte, next)) {
          walker.enter(this.container(byte, next));
        } else {
          walker.skip();
          if (next > this.furthest.matched) this.furthest = { matched: next, keys: [] };
        }
        if (position < MAX_SUGGESTED) keys.push(key);
        if (position === MAX_MEMBERS) {
          throw scanner.error('LIMIT_EXCEEDED', `There are more than ${MAX_MEMBERS} values beside the rows`);
        }
      },
      end: () => {
        if (matched > 0) return;
        if (!this.isFound) throw scanner.error('MALFORMED_INPUT', this.whatIsMissing());
        this.hasReadPage = true;
      },
    };
  }

  /** How many steps are matched once `key` is, or 0 if it is not next. */
  private matchedAfter(matched: number, key: string): number {
    const parts = this.isDotted ? key.split('.') : [key];
    return parts.every((part, i) => part === this.steps[matched + i]) ? matched + parts.length : 0;
  }

  private arrive(byte: number, key: string, isOneKey: boolean): void {
    const { scanner } = this.reading;
    if (this.isFound && this.isOneKey) throw scanner.repeated(key);
    if (this.isFound) {
      const problem = `rowsKey ${describeValue(this.rowsKey)} leads to rows twice in one object`;
      throw scanner.error('AMBIGUOUS_INPUT', this.isDotted ? `${problem}. Give it as a list of keys.` : problem);
    }
    if (isOneKey) [this.isOneKey, this.isDotted, this.steps] = [true, false, [key]];
    this.readRows(byte, key);
    this.isFound = true;
  }

  private whatIsMissing(): string {
    const { matched, keys } = this.furthest;
    const key = this.steps[matched];
    const owner = matched === 0 ? 'The object' : describeValue(this.steps.slice(0, matched).join('.'));
    return `${owner} has no key ${describeValue(key)}. ${suggest(key, keys)}`;
  }
}
