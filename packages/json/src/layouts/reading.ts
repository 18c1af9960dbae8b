import { settleWith } from '@tickframe/file-io/internal';
import { describeValue } from '@tickframe/values/internal';
import { JsonRows } from '../json-rows.js';
import type { JsonOptions, Orient } from '../options.js';
import { Scanner } from '../scanning/scanner.js';
import { type Container, Walker } from '../scanning/walker.js';
import { Warnings } from '../warnings.js';

/** What the readers of all layouts share, in one pass over the input. */
export class Reading {
  readonly warnings: Warnings;
  readonly rows: JsonRows;
  readonly scanner: Scanner;
  readonly walker: Walker;
  readonly orient: Orient | undefined;
  /** Set inside an object whose rows are complete only at its end. */
  isInFrame = false;

  /** `guess` is a layout that the first bytes suggest, which the rest of the input must bear out. */
  constructor(
    readonly options: JsonOptions,
    private readonly guess: Orient | undefined,
    root: Container,
  ) {
    this.orient = guess ?? options.orient;
    this.warnings = new Warnings(options);
    this.rows = new JsonRows(options, this.warnings);
    this.scanner = new Scanner(options, (key) => this.warnOfRepeat(key));
    this.walker = new Walker(this.scanner, root);
  }

  get isGuess(): boolean {
    return this.guess !== undefined;
  }

  /** Gives up a guess unless the input is as pandas would write it. */
  checkGuess(isAsExpected: boolean): void {
    if (isAsExpected || this.guess === undefined) return;
    const problem = `The file starts in the layout that pandas calls "${this.guess}", but does not keep to it.`;
    throw this.scanner.error('AMBIGUOUS_INPUT', `${problem} ${settleWith('orient', 'its layout')}`);
  }

  private warnOfRepeat(key: string): void {
    if (!this.warnings.isDue('repeated key', key)) return;
    const problem = `The key ${describeValue(key)} appears twice in one object. Its last value is read.`;
    this.warnings.add(problem, this.scanner.place);
  }
}
