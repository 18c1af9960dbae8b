import { MAX_CELL_BYTES } from '@tickframe/file-io';
import { describeValue } from '@tickframe/values/internal';
import { OBJECT, OPEN_LIST, OPEN_OBJECT } from '../scanning/scanner.js';
import type { Container } from '../scanning/walker.js';
import { type ArrayRow, type ArrayRows, columnName, counted, scanArrayRow } from './array-rows.js';
import { checkGuessedColumn, FrameMembers } from './frames.js';
import type { Reading } from './reading.js';

/** `{"columns": ["Sym"], "index": [0, 1], "data": [["A"], ["B"]]}`, in any order. A series has `name` for `columns`. */
export class SplitFrame implements Container {
  private readonly members: FrameMembers;
  private readonly firstRow: number;
  private width: number | undefined;
  private seriesName: string | undefined;
  private labelCount: number | undefined;
  /** The rows that came before their names. */
  private readonly waiting: ArrayRow[] = [];

  constructor(
    private readonly reading: Reading,
    private readonly arrays: ArrayRows,
  ) {
    this.members = new FrameMembers(reading);
    this.firstRow = reading.rows.size;
    reading.rows.addLabelColumn();
  }

  item(byte: number, _position: number, key: string): void {
    const { reading, members } = this;
    const { scanner, walker } = reading;
    if (key === 'name' && !reading.isGuess) {
      this.seriesName = columnName(scanner.cell(key));
      return;
    }
    if (key !== 'columns' && key !== 'index' && key !== 'data') return members.skipOther();
    if (byte !== OPEN_LIST) throw scanner.unexpected(`an array under ${describeValue(key)}`);
    if (key === 'columns') {
      const { kinds, values } = scanArrayRow(reading);
      reading.checkGuess(!kinds.includes(OBJECT));
      this.setNames(values.map(columnName));
    } else {
      walker.enter(key === 'index' ? this.labels() : { item: (first) => this.readRow(first) });
    }
    members.add(key);
  }

  end(): void {
    const { reading, members, labelCount } = this;
    if (this.width === undefined && this.seriesName !== undefined) this.setNames([this.seriesName]);
    if (this.width === undefined) members.checkHas('columns');
    members.checkHas('data');
    const size = reading.rows.size - this.firstRow;
    if (labelCount === undefined || labelCount === size) return;
    const problem = `"index" has ${counted(labelCount, 'label')}, but "data" has ${counted(size, 'row')}`;
    throw reading.scanner.error('MALFORMED_INPUT', problem);
  }

  private labels(): Container {
    const { reading } = this;
    const { scanner, rows } = reading;
    const start = scanner.offset;
    return {
      item: (_byte, position) => {
        const label = scanner.cell();
        rows.set(rows.labelColumn, scanner.kind, label, this.firstRow + position);
        checkGuessedColumn(reading, start, this.width === undefined ? MAX_CELL_BYTES : undefined);
      },
      end: (count) => void (this.labelCount = count),
    };
  }

  private readRow(byte: number): void {
    const { reading, width } = this;
    reading.checkGuess(byte === OPEN_LIST && width !== undefined);
    if (byte === OPEN_OBJECT) throw reading.scanner.unexpected('an array for a row');
    const row = scanArrayRow(reading);
    reading.checkGuess(row.kinds.length === width);
    if (width === undefined) this.waiting.push(row);
    else this.arrays.addData(row);
  }

  private setNames(names: readonly string[]): void {
    this.width = names.length;
    this.arrays.setNames(names);
    for (const row of this.waiting.splice(0)) this.arrays.addData(row);
  }
}
