import type { JsonRows } from '../json-rows.js';
import { LONG, TEXT, WHOLE } from '../scanning/scanner.js';

const WHOLE_NUMBER = /^(?:0|-?[1-9]\d{0,18})$/;

/** The keys that label the rows of one object, in order. They take no memory for as long as they count from 0. */
export class Labels {
  count = 0;
  private texts: string[] | null = null;
  private positions: Map<string, number> | null = null;

  get isCounting(): boolean {
    return this.texts === null;
  }

  add(label: string): void {
    if (this.texts === null && label !== String(this.count)) this.texts = this.all();
    this.texts?.push(label);
    this.positions?.set(label, this.count);
    this.count++;
  }

  isAt(position: number, label: string): boolean {
    return position < this.count && label === (this.texts === null ? String(position) : this.texts[position]);
  }

  positionOf(label: string): number | undefined {
    return (this.positions ??= new Map(this.all().map((text, position) => [text, position]))).get(label);
  }

  /** A key is always text, so labels that all spell whole numbers are stored as numbers. */
  store(rows: JsonRows, firstRow: number): void {
    const { texts } = this;
    const areNumbers = texts?.every((text) => WHOLE_NUMBER.test(text));
    for (let i = 0; i < this.count; i++) {
      const kind = texts === null ? WHOLE : !areNumbers ? TEXT : texts[i].length > 15 ? LONG : WHOLE;
      rows.set(rows.labelColumn, kind, texts === null ? i : texts[i], firstRow + i);
    }
  }

  private all(): string[] {
    return this.texts ?? Array.from({ length: this.count }, (_, position) => String(position));
  }
}
