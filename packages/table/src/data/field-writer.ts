import { chunkPool, type WritableChunk } from '@tickframe/chunk';
import { laneOf } from '@tickframe/column-source';
import { type ColumnType, TickframeError } from '@tickframe/values';
import { describeValue, type Encoder, encoderOf, invalidValue, unknownColumn } from '@tickframe/values/internal';

/** A column of a schema. */
export interface Field {
  readonly name: string;
  readonly type: ColumnType;
  readonly nullable: boolean;
  /** Why it refuses null, when its type is not the reason. */
  readonly whyRequired?: string;
}

export function fieldNamed(fields: readonly Field[], name: string): Field {
  const field = fields.find((field) => field.name === name);
  if (field !== undefined) return field;
  throw unknownColumn(
    name,
    fields.map((field) => field.name),
  );
}

export function placeOf(field: Field, row: number): string {
  return `Column ${describeValue(field.name)}, row ${row}`;
}

export function nullRefused(field: Field, row: number): TickframeError {
  const reason = field.whyRequired ?? `the type is '${field.type}!'`;
  return new TickframeError('INVALID_VALUE', `${placeOf(field, row)}: a value is required, as ${reason}`);
}

const OTHER = 0;
const FLOAT64 = 1;
const INT32 = 2;
const STRING = 3;

/** Checks one column of a batch, and copies it to a pooled chunk in its stored form. */
export class FieldWriter {
  readonly name: string;
  readonly chunk: WritableChunk;
  /** 1 where the row left the field out. The chunk is null there. */
  omitted: Uint8Array | null = null;
  omittedCount = 0;
  /** The last row that had the field. */
  lastRow = -1;
  private readonly kind: number;
  private readonly encode: Encoder;
  private readonly doubles: Float64Array | null;
  private readonly objects: unknown[] | null;

  constructor(
    readonly field: Field,
    size: number,
  ) {
    const { name, type } = field;
    this.name = name;
    this.chunk = chunkPool.take(laneOf(type), size);
    this.kind = type === 'float64' ? FLOAT64 : type === 'int32' ? INT32 : type === 'string' ? STRING : OTHER;
    this.encode = encoderOf(type);
    this.doubles = this.chunk.lane === 'float64' ? this.chunk.float64 : null;
    this.objects = this.chunk.lane === 'object' ? this.chunk.objects : null;
  }

  /** The commonest types are checked in line, since this runs for every cell that enters the engine. */
  put(row: number, value: unknown): void {
    const { kind } = this;
    this.lastRow = row;
    if (kind === FLOAT64 && typeof value === 'number') {
      this.doubles![row] = value;
    } else if (kind === INT32 && typeof value === 'number' && (value | 0) === value) {
      this.doubles![row] = value | 0;
    } else if (kind === STRING && typeof value === 'string') {
      this.objects![row] = value;
    } else {
      this.convert(row, value);
    }
  }

  omitAll(): void {
    this.chunk.fill(null);
    this.omitted = this.chunk.nulls;
    this.omittedCount = this.chunk.size;
  }

  private convert(row: number, value: unknown): void {
    if (value === undefined) {
      (this.omitted ??= new Uint8Array(this.chunk.size))[row] = 1;
      this.omittedCount++;
    } else if (value === null && !this.field.nullable) {
      throw nullRefused(this.field, row);
    }
    const stored = value === null || value === undefined ? null : this.encode(value);
    if (stored === undefined) throw invalidValue(this.field.type, value, placeOf(this.field, row));
    this.chunk.set(row, stored);
  }
}
