import { inOrder } from "../../ir/node";

/** A value with more readers than this lives long anyway, and to hasten them would make as many live. */
const MOST_HASTENED = 8;

/**
 * Reorders items so that each is computed just before its first use, and used as soon as it can be.
 * Few values then have to pass from one part of a large loop to the next.
 */
export function closeTogether<Item>(
  items: readonly Item[],
  readsOf: (item: Item) => readonly Item[],
): Item[] {
  const readers = new Map(items.map((item): [Item, Item[]] => [item, []]));
  const args = new Map(
    items.map((item) => [item, readsOf(item).filter((arg) => readers.has(arg))]),
  );
  const argsOf = (item: Item): Item[] => args.get(item) as Item[];
  for (const item of items) for (const arg of argsOf(item)) readers.get(arg)?.push(item);

  const placed = new Set<Item>();
  for (const wanted of inOrder(items.toReversed(), argsOf)) {
    const waiting = [wanted];
    for (let item = waiting.pop(); item; item = waiting.pop()) {
      if (placed.has(item) || !argsOf(item).every((arg) => placed.has(arg))) continue;
      placed.add(item);
      const own = readers.get(item) as Item[];
      if (own.length <= MOST_HASTENED) waiting.push(...own.toReversed());
    }
  }
  return [...placed];
}
