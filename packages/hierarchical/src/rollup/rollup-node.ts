import type { Filter } from '@tickframe/expression';
import type { ColumnInfo, Table, UnknownRow } from '@tickframe/table';
import { invalidArgument, type TableNode, wholeNumber } from '@tickframe/table/internal';
import { where } from '@tickframe/table-ops';
import { ROOT } from '../forest/forest.js';
import { columnsOf, HierarchyNode, readCells } from '../hierarchy-node.js';
import { levelsOf, type RollupDefinition } from './levels.js';
import { Constituents, Groups, NodePool } from './members.js';

/** Level d has the groups of the first d keys. The constituents, if any, come last. */
export class RollupNode extends HierarchyNode {
  readonly constituentColumns: readonly ColumnInfo[] | null;
  private readonly groups: Groups[] = [];
  private readonly members: (Groups | Constituents)[];

  constructor(
    levels: readonly TableNode[],
    private readonly definition: RollupDefinition,
  ) {
    super('rollup', levels);
    const { keys, constituents } = definition;
    const { groups } = this;
    const pool = new NodePool(this.forest);
    for (let depth = 0; depth <= keys.length; depth++) {
      groups.push(this.own(new Groups(levels[depth], keys.slice(0, depth), groups.at(-1), pool)));
    }
    const last = levels[levels.length - 1];
    this.members = constituents ? [...groups, this.own(new Constituents(last, keys, groups.at(-1)!, pool))] : groups;
    this.constituentColumns = constituents ? columnsOf(last) : null;
    this.forest.commit();
  }

  find(label: unknown): number {
    if (label === null) return ROOT;
    if (!Array.isArray(label) || label.length >= this.levels.length) {
      throw invalidArgument(
        'A node of this rollup',
        `a list of up to ${this.definition.keys.length} key values`,
        label,
      );
    }
    // A constituent is a leaf, so no directive concerns it.
    return this.groups[label.length]?.find(label) ?? -1;
  }

  openByDefault(): number {
    return this.find([]);
  }

  labelsIn(expansions: Table): unknown[] {
    const { keys } = this.definition;
    const hasDepth = !keys.includes('depth') && expansions.columns.some(({ name }) => name === 'depth');
    return expansions.toRows({ columns: hasDepth ? [...keys, 'depth'] : keys }).map((row) => {
      const values = keys.map((name) => row[name]);
      return values.slice(0, hasDepth ? wholeNumber(row.depth, 'depth') : values.findLastIndex((v) => v !== null) + 1);
    });
  }

  filteredLevels(source: Table, filters: readonly Filter<UnknownRow>[]): Table[] {
    return levelsOf(where(source, ...filters), this.definition);
  }

  over(levels: readonly TableNode[]): RollupNode {
    return new RollupNode(levels, this.definition);
  }

  topRows(): TableNode {
    return this.levels[0];
  }

  protected levelAt(depth: number): number {
    return depth;
  }

  protected labelsOf(level: number, rowKeys: readonly number[]): unknown[] {
    const { keys } = this.definition;
    const columns = keys.slice(0, level).map((name) => readCells(this.levels[level].column(name), rowKeys));
    if (level > keys.length) columns.push([...rowKeys]);
    return rowKeys.map((_, i) => columns.map((cells) => cells[i]));
  }

  protected run(): void {
    // From the top down, so that a new row finds its group.
    this.levels.forEach(({ update }, level) => update !== null && this.members[level].apply(update));
    this.forest.commit();
    this.changed();
  }
}
