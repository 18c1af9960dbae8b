import type { Table as Batch } from '@tickframe/table';
import { type ColumnType, isNumeric, isTime, TickframeError } from '@tickframe/values';
import { describeValue } from '@tickframe/values/internal';
import { type InputTable, inputTable, type Table, UpdateGraph } from 'tickframe';
import { countNulls } from '../nulls.js';
import type { Plan } from '../query/plan.js';

/** A query over batches of rows. When a batch needs a wider type or a new column, it is built again on the rows so far. */
export class LiveQuery {
  private readonly graph = new UpdateGraph({ manual: true });
  private readonly types = new Map<string, ColumnType>();
  /** The columns that have had a value. The type of any other is only a stand-in. */
  private readonly filled = new Set<string>();
  private tables: { input: InputTable; result: Table } | null = null;

  constructor(private readonly plan: Plan) {}

  get result(): Table | undefined {
    return this.tables?.result;
  }

  get rowsRead(): number {
    return this.tables?.input.size ?? 0;
  }

  add(batch: Batch): void {
    if (this.widenFor(batch)) {
      const input = inputTable([...this.types], { graph: this.graph }) as unknown as InputTable;
      if (this.tables !== null) input.add(this.tables.input);
      this.close();
      this.tables = { input, result: this.plan.apply(input) };
    }
    this.tables?.input.add(batch);
    this.graph.tick();
  }

  close(): void {
    this.tables?.result.close();
    this.tables?.input.close();
  }

  /** Says whether any type changed. */
  private widenFor(batch: Batch): boolean {
    let isChanged = false;
    for (const { name, type } of batch.columns) {
      const before = this.types.get(name);
      const hasValues = countNulls(batch, name) < batch.size;
      if (before !== undefined && !hasValues) continue;
      this.types.set(name, this.filled.has(name) ? widerType(name, before!, type) : type);
      if (hasValues) this.filled.add(name);
      isChanged ||= this.types.get(name) !== before;
    }
    return isChanged;
  }
}

function widerType(name: string, a: ColumnType, b: ColumnType): ColumnType {
  if (a === b) return a;
  if (isTime(a) && isTime(b)) return 'timestampNs';
  if (isNumeric(a) && isNumeric(b)) return a === 'int32' ? b : b === 'int32' ? a : 'decimal';
  const problem = `Column ${describeValue(name)} was ${a}, but new rows make it ${b}. Give its type with --schema.`;
  throw new TickframeError('TYPE_MISMATCH', problem);
}
