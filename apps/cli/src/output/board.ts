import { printable } from '@tickframe/table/internal';
import type { Table } from 'tickframe';

/** The header, its rule, the row count, the status and the line that the cursor rests on. */
const OTHER_LINES = 5;

/** Draws a table over its last drawing. It leaves no mode set, so the process may end at any time. */
export class Board {
  private height = 0;

  /** How many rows fit on the screen. */
  get maxRows(): number {
    return Math.max(1, (process.stdout.rows || 24) - OTHER_LINES);
  }

  draw(table: Table | null, status: string): void {
    const grid = table?.toString({ maxRows: this.maxRows }).split('\n') ?? [];
    const lines = [...grid.map(clip), `\x1b[2m${clip(printable(status))}\x1b[22m`];
    const up = this.height > 0 ? `\x1b[${this.height}F` : '';
    // Wrapping is off meanwhile, as a line of wide characters could still wrap and spoil the count of lines to go back.
    process.stdout.write(`${up}\x1b[?7l${lines.map((line) => `\x1b[K${line}\n`).join('')}\x1b[J\x1b[?7h`);
    this.height = lines.length;
  }

  /** Wipes the drawing, so that something else can be written in its place. */
  erase(): void {
    if (this.height > 0) process.stdout.write(`\x1b[${this.height}F\x1b[J`);
    this.height = 0;
  }
}

function clip(line: string): string {
  const width = process.stdout.columns || Infinity;
  const characters = [...line];
  return characters.length > width ? `${characters.slice(0, width - 1).join('')}…` : line;
}
