/** A list made by joining two others, so that windows share their items and cost nothing until they are read. */
export class Rope<Item> implements Iterable<Item> {
  private constructor(
    /** For a rope of one item, which has no `later`, that item. */
    private readonly earlier: Rope<Item> | Item,
    private readonly later: Rope<Item> | null,
  ) {}

  static of<Item>(item: Item): Rope<Item> {
    return new Rope(item, null);
  }

  /** Null is the empty list. */
  static join<Item>(earlier: Rope<Item> | null, later: Rope<Item> | null): Rope<Item> | null {
    return earlier === null ? later : later === null ? earlier : new Rope<Item>(earlier, later);
  }

  toArray(): Item[] {
    const items: Item[] = [];
    // A rope is as deep as its window is long, which is too deep for recursion.
    for (const waiting: Rope<Item>[] = [this]; waiting.length > 0;) {
      const { earlier, later } = waiting.pop()!;
      if (later === null) items.push(earlier as Item);
      else waiting.push(later, earlier as Rope<Item>);
    }
    return items;
  }

  [Symbol.iterator](): Iterator<Item> {
    return this.toArray().values();
  }
}
