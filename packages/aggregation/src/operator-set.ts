import type { Chunk } from '@tickframe/chunk';
import type { ChunkForm } from '@tickframe/chunk/internal';
import type { ColumnReader } from '@tickframe/column-source';
import { RowSequence } from '@tickframe/rowset';
import type { TableUpdate } from '@tickframe/table';
import { modifiesAny, type TableNode } from '@tickframe/table/internal';
import { EngineOperator } from './engine-operator.js';
import type { AggregationOperator, AnyOperator, GroupedRows } from './operator.js';
import { type AggSpec, checkSpec, inputsOf, type OperatorInput, type SpecContext, type SpecResult } from './spec.js';

/** Reads an input at most once for each chunk of rows, however many operators use it. */
class SharedReader {
  private readonly reader: ColumnReader;
  private chunk: Chunk | null = null;

  constructor(
    input: OperatorInput,
    form: ChunkForm,
    private readonly previous: boolean,
  ) {
    this.reader = input.column.readerAs(form);
  }

  read(keys: RowSequence): Chunk {
    return (this.chunk ??= this.reader.getChunk(keys, this.previous));
  }

  forget(): void {
    this.chunk = null;
  }

  close(): void {
    this.reader.close();
  }
}

interface Readers {
  readonly now: SharedReader;
  readonly before: SharedReader;
}

/** One operator's view of the current chunk, now or at the start of the cycle. */
class Feed implements GroupedRows {
  size = 0;
  slots: Int32Array = new Int32Array(0);
  onlySlot = -1;
  rowKeys = new RowSequence();
  readonly inputs: Chunk[] = [];

  constructor(private readonly readers: readonly SharedReader[]) {}

  load(rows: SlottedRows, readAt: RowSequence, rowKeys: RowSequence): this {
    this.size = rowKeys.size;
    this.slots = rows.slots;
    this.onlySlot = rows.onlySlot;
    this.rowKeys = rowKeys;
    for (let i = 0; i < this.readers.length; i++) this.inputs[i] = this.readers[i].read(readAt);
    return this;
  }
}

export type SlottedRows = Pick<GroupedRows, 'slots' | 'onlySlot'>;

/** What tells one operator from another. */
export interface OperatorIdentity {
  readonly kind: string | object;
  readonly inputs: readonly OperatorInput[];
}

export interface BoundOperator extends OperatorIdentity {
  /** The first result column that asked for it. */
  readonly name: string;
  readonly operator: AnyOperator;
  readonly now: Feed;
  readonly before: Feed;
}

export interface BoundResult extends SpecResult {
  /** What the spec asked for, and so what can change its result. */
  readonly inputs: readonly OperatorInput[];
}

/** The operators of an aggregation, each made once however many specs need it, and the reading of their inputs. */
export class OperatorSet {
  readonly all: BoundOperator[] = [];
  private readonly input: SpecContext['input'];
  private readonly resources: { close(): void }[] = [];
  private readonly readersByInput = {
    stored: new Map<OperatorInput, Readers>(),
    words: new Map<OperatorInput, Readers>(),
  };
  private readonly readers: SharedReader[] = [];
  private slotLimit = 0;

  constructor(private readonly source: TableNode) {
    this.input = inputsOf(source.columns);
  }

  bind(name: string, spec: AggSpec): BoundResult {
    checkSpec(name, spec);
    const { changes, columns, rows } = this.source;
    const used = new Set<OperatorInput>();
    const result = spec.bind({
      name,
      columns,
      rows,
      changes,
      removes: changes === 'any',
      input: (column) => {
        const input = this.input(column);
        used.add(input);
        return input;
      },
      operator: (kind, inputs, create) => {
        for (const input of inputs) used.add(input);
        return this.operator(kind, inputs, create, name);
      },
      own: (resource) => {
        this.resources.push(resource);
        return resource;
      },
    });
    return { ...result, inputs: [...used] };
  }

  operator<Operator extends AggregationOperator>(
    kind: string | object,
    inputs: readonly OperatorInput[],
    create: () => Operator,
    name = '',
  ): Operator {
    const known = findOperator(this.all, { kind, inputs });
    if (known !== undefined) return known.operator as Operator;
    const operator = create();
    const readers = inputs.map((input) =>
      this.readersOf(input, operator instanceof EngineOperator ? 'words' : 'stored'),
    );
    const now = new Feed(readers.map((pair) => pair.now));
    this.all.push({ name, kind, inputs, operator, now, before: new Feed(readers.map((pair) => pair.before)) });
    return operator;
  }

  /** Comes before each chunk of rows. */
  beginChunk(slotLimit: number): void {
    for (const reader of this.readers) reader.forget();
    this.grow(slotLimit);
  }

  grow(slotLimit: number): void {
    if (slotLimit <= this.slotLimit) return;
    this.slotLimit = slotLimit;
    for (const { operator } of this.all) operator.grow(slotLimit);
  }

  close(): void {
    for (const resource of [...this.readers, ...this.resources]) resource.close();
  }

  private readersOf(input: OperatorInput, form: 'stored' | 'words'): Readers {
    let pair = this.readersByInput[form].get(input);
    if (pair === undefined) {
      pair = { now: new SharedReader(input, form, false), before: new SharedReader(input, form, true) };
      this.readersByInput[form].set(input, pair);
      this.readers.push(pair.now, pair.before);
    }
    return pair;
  }
}

export function modifiesInputs(update: TableUpdate, inputs: readonly OperatorInput[]): boolean {
  return inputs.some(({ reads }) => modifiesAny(update, reads));
}

export function findOperator<Known extends OperatorIdentity>(
  known: readonly Known[],
  { kind, inputs }: OperatorIdentity,
): Known | undefined {
  return known.find(
    (other) =>
      other.kind === kind &&
      other.inputs.length === inputs.length &&
      other.inputs.every((input, i) => input === inputs[i]),
  );
}
