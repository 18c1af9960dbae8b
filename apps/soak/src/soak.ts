import { assertSameRows, Random, UpdateValidator } from '@tickframe/testkit';
import { type HierarchicalTable, scope, type TreeTable, UpdateGraph } from 'tickframe';
import { Churn } from './churn.js';
import { historical, type Stages, stateless } from './queries.js';

const EVERYTHING = { expansions: [{ node: null, action: 'expandAll' as const }] };

/** The sources and queries of one run. Each method throws at the first fault that it sees. */
export class Soak {
  readonly graph: UpdateGraph = new UpdateGraph({
    manual: true,
    now: () => this.churn.time,
    onError: (error) => this.errors.push(error),
  });
  readonly churn: Churn;
  private readonly errors: unknown[] = [];
  private readonly live: ReturnType<typeof stateless>;
  private readonly validators: Map<string, UpdateValidator>;
  private readonly open: Disposable[];

  constructor(seed: number) {
    this.churn = new Churn(new Random(seed), this.graph);
    const { orders, quotes, events } = this.churn;
    this.live = scope(() => stateless(orders, quotes));
    const stages: Stages = { ...this.live.stages, ...scope(() => historical(this.churn, this.graph)) };
    this.validators = new Map(Object.entries(stages).map(([name, stage]) => [name, new UpdateValidator(stage)]));
    const { rollup, tree } = this.live.hierarchies;
    this.open = [
      ...[orders, quotes, events, rollup, tree, ...Object.values(stages), ...this.validators.values()],
      watched(rollup.view(), 'Units'),
      watched(tree.view(), 'Size'),
      this.live.stages.running.viewport({ start: 10, end: 30 }, () => {}),
    ];
  }

  cycle(): void {
    this.churn.write();
    this.graph.tick();
    if (this.errors.length > 0) throw this.errors[0];
  }

  /** Checks every update so far, and compares the results with the same queries made afresh, static and live. */
  check(): void {
    for (const [name, validator] of this.validators) named(name, () => validator.check());
    const { orders, quotes } = this.churn;
    scope(() => {
      const expected = rowsOf(stateless(orders.snapshot(), quotes.snapshot()));
      for (const queries of [this.live, stateless(orders, quotes)]) {
        for (const [name, rows] of rowsOf(queries)) {
          named(name, () => assertSameRows(rows, expected.get(name)!, { anyOrder: true }));
        }
      }
    });
  }

  close(): void {
    for (const resource of this.open) resource[Symbol.dispose]();
  }
}

function watched(view: TreeTable, column: string): Disposable {
  view.setViewport(0, 30);
  view.expandAll();
  view.applyFilter('Size > 5');
  view.applySort({ [column]: 'desc' });
  view.addEventListener('updated', () => {});
  return view;
}

function rowsOf({ stages, hierarchies }: ReturnType<typeof stateless>): Map<string, object[]> {
  return new Map([
    ...Object.entries(stages).map(([name, stage]): [string, object[]] => [name, stage.toRows()]),
    ...Object.entries<HierarchicalTable>(hierarchies).map(([name, hierarchy]): [string, object[]] => [
      name,
      hierarchy.snapshot(EVERYTHING).rows.map(({ depth, values }) => ({ depth, ...values })),
    ]),
  ]);
}

function named(name: string, check: () => void): void {
  try {
    check();
  } catch (cause) {
    throw new Error(`The result "${name}" is wrong`, { cause });
  }
}
