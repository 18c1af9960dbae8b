import { isMissing } from '../inference/kind.js';
import { times } from '../inference/times.js';
import { type TextRow, usedWidth } from './rows.js';

/** What a cell looks like. All but `text` and `empty` are values that a column is seldom named by. */
export type Look = 'empty' | 'text' | 'number' | 'date' | 'clock' | 'boolean' | 'address';

const LONGEST_VALUE = 200;
const NUMBER = /^[-+−(]?\p{Sc}?\s?[-(]?[.,]?\d[\d\s.,']*(?:e[+-]?\d+)?[%\p{Sc}]?\)?-?$/iu;
const CLOCK = /^\d\d?:\d\d(?::\d\d(?:\.\d+)?)?(?:\s?[ap]m)?$/i;
const ADDRESS = /^[\w.+-]+@[\w-]+\.\w|^https?:\/\/|^[\da-f]{8}(?:-[\da-f]{4}){3}-/i;

export function lookOf(cell: string): Look {
  if (cell.length > LONGEST_VALUE) return 'text';
  if (isMissing(cell)) return 'empty';
  if (/^(?:true|false)$/i.test(cell)) return 'boolean';
  if (ADDRESS.test(cell)) return 'address';
  if (!/\d/.test(cell)) return 'text';
  if (/^-?\d+(?:\.\d+)?$/.test(cell)) return 'number';
  if (CLOCK.test(cell)) return 'clock';
  if ((times.parse(cell, 'dmy', true) ?? times.parse(cell, 'mdy', true)) !== undefined) return 'date';
  return NUMBER.test(cell) ? 'number' : 'text';
}

export function isValue(look: Look | undefined): boolean {
  return look !== undefined && look !== 'text' && look !== 'empty';
}

export function wordCount(text: string): number {
  return text.split(/\s+/, 100).length;
}

/** What the rows of a table look like, going by some of them. Most files never ask, so it is worked out on demand. */
export class Shape {
  private readonly looks: Look[] = [];

  constructor(private readonly rows: readonly TextRow[]) {}

  /** Whether the table itself has a space after each delimiter. */
  get isSpaced(): boolean {
    return this.rows[0]?.isSpaced ?? false;
  }

  /** Whether an empty line stands between its rows, as when line ends were converted twice. */
  get isDoubleSpaced(): boolean {
    return this.rows[0]?.followsBlank === true && this.rows[1]?.followsBlank !== false;
  }

  /** The most words in a cell of the first column, of the rows that go on after it. */
  get longestLabel(): number {
    return Math.max(
      0,
      ...this.rows.map(({ cells, followsBlank }, i) =>
        usedWidth(cells) > 1 && !(followsBlank && i > 0) ? wordCount(cells[0]) : 0,
      ),
    );
  }

  /** The look of most cells in a column. */
  lookAt(column: number): Look {
    return (this.looks[column] ??= this.commonLook(column));
  }

  /** How many of a row's cells are values under a column of such values, and how many are text under one. */
  compare(cells: readonly string[]): { matches: number; clashes: number } {
    let [matches, clashes] = [0, 0];
    for (const [i, cell] of cells.entries()) {
      if (!isValue(this.lookAt(i))) continue;
      const look = lookOf(cell);
      if (look === this.lookAt(i)) matches++;
      else if (look === 'text') clashes++;
    }
    return { matches, clashes };
  }

  /** Whether these cells would be names above the rows: text above values, and no value above its like. */
  isNamedBy(cells: readonly string[]): boolean {
    const { matches, clashes } = this.compare(cells);
    return clashes > 0 && matches === 0;
  }

  private commonLook(column: number): Look {
    const looks = this.rows.map(({ cells }) => lookOf(cells[column] ?? '')).filter((look) => look !== 'empty');
    const isCommon = (look: Look): boolean => 2 * looks.filter((other) => other === look).length > looks.length;
    // In a tie the first row decides, since the later ones may be notes.
    return [...new Set(looks)].find(isCommon) ?? looks[0] ?? 'empty';
  }
}
