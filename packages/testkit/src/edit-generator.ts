import { type InputTable, inputTable, type UnknownRow } from '@tickframe/table';
import type { UpdateGraph } from '@tickframe/update-graph';
import type { TypeSpec } from '@tickframe/values';
import { parseTypeSpec } from '@tickframe/values/internal';
import { randomValue } from './random-values.js';
import type { Random } from './random.js';

/** Makes a column's values in place of the default. It gets the row's `Id`, which counts up as rows are added. */
export type ValueGenerator = (random: Random, id: number) => unknown;

export interface SourceDescription {
  /** The columns besides `Id`, the int32 key that every generated table has. */
  readonly schema: Readonly<Record<string, TypeSpec>>;
  readonly values?: Readonly<Record<string, ValueGenerator>>;
}

/** A keyed input table and a plain array that get the same random edits. */
export class EditGenerator {
  readonly table: InputTable;
  /** What the table holds after its next cycle. */
  rows: UnknownRow[] = [];
  private nextId = 0;

  constructor(
    private readonly source: SourceDescription,
    private readonly random: Random,
    graph: UpdateGraph,
  ) {
    const schema: SourceDescription['schema'] = { Id: 'int32!', ...source.schema };
    this.table = inputTable(schema, { keys: ['Id'], graph });
  }

  /** A few writes of random kinds, for one cycle. Now and then it empties a group, most of the table or all of it. */
  edit(scale = 8): void {
    const { random } = this;
    for (let writes = random.below(4); writes > 0; writes--) {
      const count = 1 + random.below(random.chance(0.1) ? 6 * scale : scale);
      const kind = random.next();
      if (kind < 0.4 || this.rows.length === 0) this.append(count);
      else if (kind < 0.75) this.upsert(count);
      else if (kind < 0.92) this.remove(Array.from({ length: Math.ceil(count / 2) }, () => random.pick(this.rows)));
      else if (kind < 0.96) this.removeGroup();
      else if (kind < 0.99) this.remove(this.rows.filter(() => random.chance(0.8)));
      else this.clear();
    }
  }

  append(count: number): void {
    this.write(Array.from({ length: count }, () => this.makeRow(this.nextId++, Object.keys(this.source.schema))));
  }

  private upsert(count: number): void {
    const { random } = this;
    const names = Object.keys(this.source.schema);
    const some = (): string[] => names.filter(() => random.chance(0.4));
    const shared = random.pick([names, some(), null]);
    this.write(
      Array.from({ length: count }, () => this.makeRow(random.pick(this.rows).Id as number, shared ?? some())),
    );
  }

  private write(batch: UnknownRow[]): void {
    this.table.add(batch);
    const rows = new Map(this.rows.map((row) => [row.Id, row]));
    for (const row of batch) rows.set(row.Id, { ...rows.get(row.Id), ...row });
    this.rows = [...rows.values()];
  }

  private removeGroup(): void {
    const name = this.random.pick(['Id', ...Object.keys(this.source.schema)]);
    const value = this.random.pick(this.rows)[name];
    this.remove(this.rows.filter((row) => Object.is(row[name], value)));
  }

  private remove(rows: UnknownRow[]): void {
    const ids = new Set(rows.map(({ Id }) => Id));
    this.table.remove(rows.map(({ Id }) => ({ Id })));
    this.rows = this.rows.filter(({ Id }) => !ids.has(Id));
  }

  private clear(): void {
    this.table.clear();
    this.rows = [];
  }

  private makeRow(id: number, names: readonly string[]): UnknownRow {
    const { random, source } = this;
    const cell = (name: string): unknown => {
      const { type, nullable } = parseTypeSpec(source.schema[name], name);
      const custom = source.values?.[name];
      return custom ? custom(random, id) : nullable && random.chance(0.1) ? null : randomValue(type, random);
    };
    return { Id: id, ...Object.fromEntries(names.map((name) => [name, cell(name)])) };
  }
}
