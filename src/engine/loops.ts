import type { Diagnostic, Path } from "../diagnostics/diagnostic";
import { NO_RECURSION } from "../formula/calls/check";
import { stronglyConnected } from "../ir/components";

/** A cell or setting, as far as the order of computing goes. */
export interface Dependent {
  /** A cell's folded name, or a setting's key. */
  readonly key: string;
  readonly name: string;
  /** The path of its content. */
  readonly path: Path;
  /** The keys it reads that exist, each once. */
  readonly reads: readonly string[];
  /** Those of `reads`, and perhaps its own key, that bear only on its value in the next cycle. */
  readonly lagged?: readonly string[];
  /** Whether it can be worked out a cycle at a time, and so lie on a loop that crosses cycles. */
  readonly mayFeedBack?: boolean;
  /** On such a loop: what must be computed first, in place of `reads`. */
  readonly needs?: readonly string[];
  /** The first cell of such a loop computes these others with itself. */
  readonly fellows?: readonly this[];
  readonly isFunction?: boolean;
  /** What keeps it from being computed at all, such as lying on a loop. */
  readonly fault?: Diagnostic;
  /** What the path of a loop shows in place of its name. */
  readonly between?: (before: Dependent, after: Dependent) => string;
}

export const needsOf = ({ needs, reads }: Dependent): readonly string[] => needs ?? reads;

const MOST_SHOWN = 12;

function loopFault(loop: readonly Dependent[], start: number): Diagnostic {
  const at = (step: number): Dependent => loop[(start + step + loop.length) % loop.length];
  const shown = Array.from(
    { length: Math.min(loop.length, MOST_SHOWN) },
    (_, step) => at(step).between?.(at(step - 1), at(step + 1)) ?? at(step).name,
  );
  const trail = [...shown, ...(loop.length > MOST_SHOWN ? ["…"] : []), shown[0]].join(" → ");
  if (loop.every(({ isFunction }) => isFunction)) {
    const message = `A function cannot call itself: ${trail}.`;
    return { code: "circular", message, remedy: NO_RECURSION, path: loop[start].path };
  }
  return {
    code: "circular",
    message: `This is a circular reference: ${trail}.`,
    remedy: remedyFor(loop),
    path: loop[start].path,
  };
}

function remedyFor(loop: readonly Dependent[]): string {
  const change = "Change one of these so that it does not read the next";
  const whole = loop.find(({ mayFeedBack }) => !mayFeedBack);
  if (loop.length === 1 && !loop[0].between)
    return "A formula can read itself only in the cycle before, with PREVIOUS. In a Markov cell, so can an inflow; transitions and rates read the start of the cycle.";
  if (!whole) return `${change}, or reads it in the cycle before, with PREVIOUS.`;
  const lags = loop.some(({ lagged }, at) => lagged?.includes(loop[(at + 1) % loop.length].key));
  return lags
    ? `${change}. Only formulas, tables and Markov cells can feed back, and ${whole.name} is none of those.`
    : `${change}.`;
}

/** Orders definitions so that each follows what `readsOf` gives, and marks those on a loop of that. */
function cutLoops<T extends Dependent>(
  definitions: readonly T[],
  readsOf: (definition: T) => readonly string[],
): { ordered: T[]; faults: Map<T, Diagnostic> } {
  const byKey = new Map(definitions.map((definition) => [definition.key, definition]));
  const faults = new Map<T, Diagnostic>();
  /** The place on the trail while a definition is open; -1 once it is ordered. */
  const places = new Map<T, number>();
  const ordered: T[] = [];
  for (const root of definitions) {
    if (places.has(root)) continue;
    const [trail, reads, done] = [[root], [readsOf(root)], [0]];
    places.set(root, 0);
    while (trail.length > 0) {
      const last = trail.length - 1;
      const top = trail[last];
      const next = faults.has(top) ? undefined : byKey.get(reads[last][done[last]++]);
      if (!next) {
        ordered.push(top);
        places.set(top, -1);
        for (const stack of [trail, reads, done]) stack.pop();
      } else if (!places.has(next)) {
        places.set(next, trail.length);
        trail.push(next);
        reads.push(readsOf(next));
        done.push(0);
      } else if (places.get(next) !== -1) {
        const loop = trail.slice(places.get(next));
        loop.forEach((member, index) => faults.set(member, loopFault(loop, index)));
      }
    }
  }
  return { ordered, faults };
}

/** The shortest loop through one of a group in which all reach one another. */
function loopThrough<T>(first: T, readsOf: (item: T) => readonly T[]): T[] {
  const paths = new Map([[first, [first]]]);
  for (const [item, path] of paths) {
    if (readsOf(item).includes(first)) return path;
    for (const read of readsOf(item)) if (!paths.has(read)) paths.set(read, [...path, read]);
  }
  return [first];
}

/** Makes the first of some cells compute them all. */
function joined<T extends Dependent>(group: readonly T[]): T[] {
  const own = new Set(group.map(({ key }) => key));
  const needs = [...new Set(group.flatMap(({ reads }) => reads))].filter((key) => !own.has(key));
  const fellows = group.slice(1).map((member) => ({ ...member, needs: [group[0].key] }));
  return [{ ...group[0], needs, fellows }, ...fellows];
}

/**
 * Orders definitions so that each follows what it needs. Cells on a loop that crosses cycles are
 * joined, and every other loop is cut by marking its members. The runtime would find loops too, but
 * slowly and without saying where they run.
 */
export function findLoops<T extends Dependent>(definitions: readonly T[]): T[] {
  const readsItself = ({ key, lagged }: T): boolean => !!lagged?.includes(key);
  const plain = cutLoops(definitions, ({ reads }) => reads);
  if (plain.faults.size === 0)
    return plain.ordered.flatMap((one) => (readsItself(one) ? joined([one]) : one));

  const { ordered, faults } = cutLoops(definitions, ({ reads, lagged }) =>
    lagged ? reads.filter((key) => !lagged.includes(key)) : reads,
  );
  const byKey = new Map(definitions.map((definition) => [definition.key, definition]));
  const readsOf = (one: T): T[] =>
    faults.has(one) ? [] : one.reads.flatMap((key) => byKey.get(key) ?? []);
  let groups: T[][];
  let known: number;
  do {
    [known, groups] = [faults.size, stronglyConnected(plain.ordered, readsOf)];
    for (const group of groups) {
      const whole = group.length > 1 && group.find(({ mayFeedBack }) => !mayFeedBack);
      const loop = whole ? loopThrough(whole, readsOf) : [];
      loop.forEach((member, index) => faults.set(member, loopFault(loop, index)));
    }
  } while (faults.size > known);

  const places = new Map(ordered.map((one, place) => [one, place]));
  return groups.flatMap((group) => {
    const [first, fault] = [group[0], faults.get(group[0])];
    if (fault) return { ...first, reads: [], fault };
    if (group.length === 1 && !readsItself(first)) return first;
    return joined(group.sort((a, b) => places.get(a)! - places.get(b)!));
  });
}
