import { type Random, randomValue } from '@tickframe/testkit';
import { blinkTable, inputTable, type InputRowOf, type UpdateGraph } from 'tickframe';

export const ORDER = {
  Id: 'int32!',
  Parent: 'int32',
  Sym: 'string',
  Desk: 'string',
  Note: 'string',
  Time: 'timestamp',
  Price: 'float64',
  Size: 'int32',
  Qty: 'int64',
  Fee: 'decimal',
} as const;
export const QUOTE = { Sym: 'string', Time: 'timestamp', Bid: 'float64' } as const;
const DESKS = ['north', 'south', 'east', null];
const ORDERS = 150;

/** Sources that stay small while their ids, symbols and texts never repeat, so that whatever is not freed piles up. */
export class Churn {
  readonly orders;
  readonly quotes;
  readonly events;
  /** The graph's clock: ten milliseconds a cycle. */
  time = 0;
  rowsWritten = 0;
  private ids: number[] = [];
  private nextId = 0;

  constructor(
    private readonly random: Random,
    graph: UpdateGraph,
  ) {
    this.orders = inputTable(ORDER, { keys: ['Id'], graph });
    this.quotes = inputTable(QUOTE, { keep: { time: 'Time', span: '200ms', rows: 120 }, graph });
    this.events = blinkTable({ Desk: 'string', Note: 'string', Size: 'int32' }, { graph });
  }

  /** Makes one cycle's writes. */
  write(): void {
    const { random } = this;
    this.time += 10;
    if (random.chance(0.002)) {
      this.orders.clear();
      this.ids = [];
    }
    const fresh = this.some(() => this.nextId++);
    this.ids.push(...fresh);
    this.orders.add(fresh.map((id) => this.order(id)));
    if (this.ids.length > 0) this.orders.add(this.some(() => this.edit(random.pick(this.ids))));
    const excess = Math.max(0, this.ids.length - (random.chance(0.005) ? 5 : ORDERS));
    const gone = Array.from({ length: excess }, () => this.ids.splice(random.below(this.ids.length), 1)[0]);
    this.orders.remove(gone.map((Id) => ({ Id })));
    this.quotes.add(this.some(() => ({ Sym: this.symbol(), Time: this.time, Bid: this.orNull(random.below(100)) })));
    this.events.add(this.some(() => ({ Desk: random.pick(DESKS), Note: this.note(), Size: random.below(50) })));
  }

  private some<Row>(make: () => Row): Row[] {
    const length = this.random.below(this.random.chance(0.02) ? 200 : 16);
    this.rowsWritten += length;
    return Array.from({ length }, make);
  }

  private order(Id: number): InputRowOf<typeof ORDER> {
    const { random } = this;
    return {
      Id,
      // Always an earlier id, so the tree has orphans but no cycle.
      Parent: this.orNull(Id - 1 - random.below(30)),
      Sym: this.symbol(),
      Desk: random.pick(DESKS),
      Note: this.note(),
      Time: this.orNull(this.time - random.below(200)),
      Price: this.orNull(randomValue('float64', random) as number),
      Size: this.orNull(random.below(50)),
      Qty: this.orNull(randomValue('int64', random) as bigint),
      Fee: this.orNull(randomValue('decimal', random) as string),
    };
  }

  private edit(id: number): InputRowOf<typeof ORDER> {
    const fields = Object.entries(this.order(id)).filter(([name]) => name === 'Id' || this.random.chance(0.3));
    return Object.fromEntries(fields);
  }

  private symbol(): string | null {
    return this.orNull(`S${Math.floor(this.time / 100) + this.random.below(8)}`);
  }

  private note(): string {
    return `note ${this.time} ${this.random.below(1e9)}`;
  }

  private orNull<Value>(value: Value): Value | null {
    return this.random.chance(0.08) ? null : value;
  }
}
