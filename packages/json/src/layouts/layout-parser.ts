import { settleWith } from '@tickframe/file-io/internal';
import { describeValue } from '@tickframe/values/internal';
import type { JsonOptions, Orient } from '../options.js';
import { OPEN_LIST, OPEN_OBJECT } from '../scanning/scanner.js';
import type { Container } from '../scanning/walker.js';
import { ColumnsFrame } from './columns-frame.js';
import { enterFrame } from './frames.js';
import { IndexFrame } from './index-frame.js';
import { Reading } from './reading.js';
import { RowLists } from './row-lists.js';
import { RowsPath } from './rows-path.js';
import { SplitFrame } from './split-frame.js';
import { TableFrame } from './table-frame.js';

type FrameOf = (reading: Reading, lists: RowLists) => Required<Container>;

const FRAMES: Partial<Record<Orient, FrameOf>> = {
  columns: (reading) => new ColumnsFrame(reading),
  index: (reading, lists) => new IndexFrame(reading, lists),
  split: (reading, lists) => new SplitFrame(reading, lists.arrays),
  table: (reading, lists) => new TableFrame(reading, lists),
};

/** Reads the input in one layout: that of the options, or a guess. */
export class LayoutParser {
  readonly reading: Reading;
  readonly path: RowsPath | undefined;
  private readonly lists: RowLists;
  private readonly frameOf: FrameOf | undefined;

  constructor(options: JsonOptions, guess?: Orient) {
    const reading = new Reading(options, guess, { item: (byte, position) => this.readTop(byte, position) });
    const { rowsKey } = options;
    this.reading = reading;
    this.lists = new RowLists(reading);
    this.frameOf = reading.orient && FRAMES[reading.orient];
    if (rowsKey !== undefined) this.path = new RowsPath(reading, rowsKey, (byte, key) => this.readUnder(byte, key));
  }

  push(piece: Uint8Array): void {
    this.reading.walker.push(piece);
  }

  end(): void {
    this.reading.walker.end();
    this.lists.finish();
  }

  private readTop(byte: number, position: number): void {
    this.reading.checkGuess(position === 0);
    if (this.path !== undefined) this.path.readTop(byte);
    else if (this.frameOf !== undefined) this.readFrame(this.frameOf, byte, '');
    else this.lists.readTop(byte, position);
  }

  private readUnder(byte: number, key: string): void {
    const { scanner, walker, orient } = this.reading;
    const under = ` under ${describeValue(key)}`;
    if (this.frameOf !== undefined) return this.readFrame(this.frameOf, byte, under);
    if (byte === OPEN_LIST) return walker.enter(this.lists);
    if (byte !== OPEN_OBJECT) throw scanner.unexpected(`an array of rows${under}`);
    if (orient === 'records') return this.lists.item(byte);
    const remedy = `${settleWith('orient', 'its layout, such as "columns" or "index"')} Or give rowsKey a longer path.`;
    throw scanner.error('MALFORMED_INPUT', `Expected an array of rows${under}, but found an object. ${remedy}`);
  }

  private readFrame(frameOf: FrameOf, byte: number, under: string): void {
    const { reading } = this;
    if (byte !== OPEN_OBJECT) throw reading.scanner.unexpected(`an object${under} for the layout "${reading.orient}"`);
    enterFrame(reading, frameOf(reading, this.lists));
  }
}
