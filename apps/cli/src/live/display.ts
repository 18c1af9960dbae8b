import type { Table } from 'tickframe';
import { Board } from '../output/board.js';
import { say } from '../output/messages.js';
import type { Output } from '../output/results.js';
import type { LiveQuery } from './live-query.js';

const LINE_FORMATS = ['csv', 'tsv', 'jsonl'];

/** Shows the results of a followed file: redrawn on a terminal, as new lines where that says it all, or else whole. */
export class Display {
  private readonly board = new Board();
  private readonly addsLines: boolean;
  private rowsWritten = 0;
  /** The names in the last header that was written. */
  private names: string | null = null;

  constructor(
    private readonly output: Output,
    private readonly onlyAppends: boolean,
    private readonly inputName: string,
  ) {
    this.addsLines = onlyAppends && output.path === undefined && LINE_FORMATS.includes(output.format);
  }

  async show({ result, rowsRead }: LiveQuery): Promise<void> {
    const { output } = this;
    if (result === undefined) return;
    if (output.canRedraw) return this.draw(result, rowsRead);
    const names = JSON.stringify(result.columns.map(({ name }) => name));
    if (this.addsLines) {
      using added = result.slice(this.rowsWritten);
      await output.write(added, names !== this.names);
      this.rowsWritten = result.size;
    } else {
      if (this.names !== null && output.path === undefined) process.stdout.write('\n');
      await output.write(result);
    }
    this.names = names;
  }

  note(message: string): void {
    this.board.erase();
    say(message);
  }

  /** Reading starts from the top, where there may be no row for a long time. */
  start(): void {
    this.rowsWritten = 0;
    if (this.output.canRedraw) this.board.draw(null, `Following ${this.inputName}. Waiting for rows.`);
  }

  /** Reading has failed. A result stays on the screen, but not the promise of one. */
  stop({ result }: LiveQuery): void {
    if (result === undefined) this.board.erase();
  }

  /** A result that only grows shows its end, since its start would never change. */
  private draw(result: Table, rowsRead: number): void {
    const { board } = this;
    const status = `Following ${this.inputName}. Rows read: ${rowsRead.toLocaleString('en-US')}`;
    if (!this.onlyAppends || result.size <= board.maxRows) return board.draw(result, status);
    using newest = result.tail(board.maxRows);
    board.draw(newest, `${status}. These are the last of ${result.size.toLocaleString('en-US')}.`);
  }
}
