import { describeValue } from '@tickframe/values/internal';
import { OPEN_LIST, OPEN_OBJECT } from '../scanning/scanner.js';
import type { Container } from '../scanning/walker.js';
import { counted } from './array-rows.js';
import { checkGuessedColumn } from './frames.js';
import { Labels } from './labels.js';
import type { Reading } from './reading.js';

/** `{"Sym": {"0": "A", "1": "B"}}` or `{"Sym": ["A", "B"]}`: a member for each column. */
export class ColumnsFrame implements Container {
  private readonly labels = new Labels();
  private readonly firstRow: number;
  private readonly columnOf: (name: string) => number;
  /** The first column, whose bracket all must have. */
  private first: { readonly name: string; readonly bracket: number } | null = null;
  private size = 0;

  constructor(private readonly reading: Reading) {
    this.firstRow = reading.rows.size;
    this.columnOf = reading.rows.columnFinder();
  }

  item(byte: number, _position: number, name: string): void {
    const { reading } = this;
    const { scanner, walker, rows } = reading;
    reading.checkGuess(byte === OPEN_OBJECT);
    const isColumn = this.first === null ? byte === OPEN_LIST || byte === OPEN_OBJECT : byte === this.first.bracket;
    if (rows.dropped.has(name) && byte !== OPEN_OBJECT) {
      walker.skip();
      this.columnOf(name);
    } else if (isColumn) {
      const isFirst = this.first === null;
      this.first ??= { name, bracket: byte };
      if (byte === OPEN_OBJECT) rows.addLabelColumn();
      walker.enter(byte === OPEN_LIST ? this.listed(name, isFirst) : this.labelled(name, isFirst));
    } else {
      const wanted = this.first?.bracket === OPEN_OBJECT ? 'an object' : 'an array';
      const remedy =
        'Leave it out with dropColumns (--drop-columns), or set orient to "index" if each member is a row.';
      throw scanner.error('MALFORMED_INPUT', `${describeValue(name)} is not a column, which is ${wanted}. ${remedy}`);
    }
  }

  end(count: number): void {
    const { reading, labels } = this;
    const { rows, scanner } = reading;
    reading.checkGuess(count > 1);
    labels.store(rows, this.firstRow);
    for (let row = Math.max(this.size, labels.count); row > 0; row--) rows.endRow(scanner.line);
  }

  private listed(name: string, isFirst: boolean): Container {
    const { scanner, rows } = this.reading;
    const column = this.columnOf(name);
    return {
      item: (_byte, position) => {
        const value = scanner.cell();
        rows.set(column, scanner.kind, value, this.firstRow + position);
      },
      end: (count) => {
        if (isFirst) this.size = count;
        if (count === this.size) return;
        const problem = `The column ${describeValue(name)} has ${counted(count, 'value')}`;
        throw scanner.error('MALFORMED_INPUT', `${problem}, but ${describeValue(this.first!.name)} has ${this.size}`);
      },
    };
  }

  private labelled(name: string, isFirst: boolean): Container {
    const { reading, labels, firstRow } = this;
    const { scanner, rows } = reading;
    const column = this.columnOf(name);
    const start = scanner.offset;
    // Cells are stored at once while the labels come in the order of the first column. The rest are sorted at the end.
    let inOrder = 0;
    const others = new Map<number, [kind: number, value: unknown]>();
    return {
      item: (_byte, position, label) => {
        const value = scanner.cell(label);
        if (isFirst) {
          labels.add(label);
          checkGuessedColumn(reading, start);
        }
        const isInOrder = position === inOrder && (isFirst || labels.isAt(position, label));
        reading.checkGuess(isInOrder && labels.isCounting);
        if (isInOrder) return rows.set(column, scanner.kind, value, firstRow + inOrder++);
        const row = labels.positionOf(label) ?? labels.count;
        if (row < inOrder || others.has(row)) throw scanner.repeated(label);
        if (row === labels.count) labels.add(label);
        others.set(row, [scanner.kind, value]);
      },
      end: (count) => {
        reading.checkGuess(count === labels.count);
        for (const row of Int32Array.from(others.keys()).sort()) rows.set(column, ...others.get(row)!, firstRow + row);
      },
    };
  }
}
