import { OPEN_OBJECT } from '../scanning/scanner.js';
import type { Container } from '../scanning/walker.js';
import { Labels } from './labels.js';
import type { Reading } from './reading.js';
import type { RowLists } from './row-lists.js';

/** `{"0": {"Sym": "A"}, "1": {"Sym": "B"}}`: a member for each row. */
export class IndexFrame implements Container {
  private readonly labels = new Labels();
  private readonly firstRow: number;

  constructor(
    private readonly reading: Reading,
    private readonly lists: RowLists,
  ) {
    this.firstRow = reading.rows.size;
    reading.rows.addLabelColumn();
  }

  item(byte: number, position: number, label: string): void {
    const { reading } = this;
    if (reading.isGuess) reading.checkGuess(byte === OPEN_OBJECT && label === String(position));
    this.lists.item(byte);
    this.labels.add(label);
  }

  end(count: number): void {
    this.reading.checkGuess(count > 1);
    this.labels.store(this.reading.rows, this.firstRow);
  }
}
