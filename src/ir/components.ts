/**
 * Groups items that read one another in a loop, by Tarjan's method. Each group comes after all that
 * it reads. It keeps its own stack, since a chain can be deeper than the call stack.
 */
export function stronglyConnected<T>(
  roots: Iterable<T>,
  readsOf: (item: T) => readonly T[],
): T[][] {
  const groups: T[][] = [];
  const open: T[] = [];
  /** An item's place among the open ones; infinite once it is in a group. */
  const places = new Map<T, number>();
  const stack: { reads: readonly T[]; done: number; place: number; lowest: number }[] = [];
  function enter(item: T): void {
    const place = open.push(item) - 1;
    places.set(item, place);
    stack.push({ reads: readsOf(item), done: 0, place, lowest: place });
  }
  for (const root of roots) {
    if (!places.has(root)) enter(root);
    while (stack.length > 0) {
      const top = stack[stack.length - 1];
      if (top.done < top.reads.length) {
        const read = top.reads[top.done++];
        const place = places.get(read);
        if (place === undefined) enter(read);
        else top.lowest = Math.min(top.lowest, place);
        continue;
      }
      stack.pop();
      if (top.lowest < top.place) {
        const reader = stack[stack.length - 1];
        reader.lowest = Math.min(reader.lowest, top.lowest);
      } else {
        const group = open.splice(top.place);
        for (const item of group) places.set(item, Infinity);
        groups.push(group);
      }
    }
  }
  return groups;
}
