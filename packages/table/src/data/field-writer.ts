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

/** An enum, since a hot loop would have to load a module's constants. */
const enum Kind {
  Other,
  Float64,
  Int32,
  String,
}

/** Checks one column of a batch, and copies it to a pooled chunk in its stored form. */
export class FieldWriter {
  readonly name: string;
  readonly chunk: WritableChunk;
  /** 1 where the row left the field out. The chunk is null there. */
  omitted: Uint8Array | null = null;
  omittedCount = 0;
  /** The last row that had the field but lacked another. */
  lastRow = -1;
  private readonly kind: Kind;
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
    this.kind =
      type === 'float64' ? Kind.Float64 : type === 'int32' ? Kind.Int32 : type === 'string' ? Kind.String : Kind.Other;
    this.encode = encoderOf(type);
    this.doubles = this.chunk.lane === 'float64' ? this.chunk.float64 : null;
    this.objects = this.chunk.lane === 'object' ? this.chunk.objects : null;
  }

  /** The commonest types are checked in line, since this runs for every cell that enters the engine. */
  put(row: number, value: unknown): void {
    const { kind } = this;
    if (typeof value === 'number') {
      if (kind === Kind.Float64) return void (this.doubles![row] = value);
      if (kind === Kind.Int32 && (value | 0) === value) return void (this.doubles![row] = value | 0);
    } else if (kind === Kind.String && typeof value === 'string') {
      return void (this.objects![row] = value);
    }
    this.convert(row, value);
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
