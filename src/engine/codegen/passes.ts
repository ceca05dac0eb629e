// Where people move only onwards, the first states need nothing of the later ones. So a loop is cut
// into passes, each over all the cycles, whose states fit the registers and whose code fits the cache.
import type { Node } from "../../ir/node";
import { closeTogether } from "./locality";
import { stronglyConnected } from "../../ir/components";

export interface Passes {
  /** The nodes of each, in the loop's own order. */
  readonly passes: readonly (readonly Node[])[];
  /** For each value that a later pass reads, the series that holds it. Series are used again. */
  readonly handed: ReadonlyMap<Node, number>;
  readonly series: number;
}

/** In carries: ten states, which fill the registers, and a sum for each. */
const MOST_LOAD = 20;
/** Those in hand must stay in the cache. */
const MOST_SERIES = 24;

const readsOf = ({ args, next = [] }: Node): Node[] => [...args, ...next];

/** Nodes that feed one another, each group after those that it reads. */
function groupsOf(nodes: readonly Node[]): Node[][] {
  const own = new Set(nodes);
  const groups = stronglyConnected(nodes, (node) => readsOf(node).filter((read) => own.has(read)));
  const homes = new Map(groups.flatMap((group) => group.map((node) => [node, group] as const)));
  return closeTogether(groups, (group) => {
    const read = new Set(group.flatMap(readsOf).map((node) => homes.get(node) ?? group));
    return [...read].filter((other) => other !== group);
  });
}

/** For each group: the load before it, and the groups whose values are in hand there. */
function openingsOf(
  groups: readonly Node[][],
  places: ReadonlyMap<Node, number>,
  lastReads: ReadonlyMap<Node, number>,
  loadOf: (node: Node) => number,
): { load: number; makers?: number[] }[] {
  const endings = groups.map((): Node[] => []);
  for (const [node, place] of lastReads) endings[place].push(node);
  const alive = new Set<Node>();
  let load = 0;
  return groups.map((group, place) => {
    const isNarrow = alive.size <= MOST_SERIES;
    const makers = isNarrow ? [...alive].map((node) => places.get(node) as number) : undefined;
    const opening = { load, makers };
    for (const node of group) load += loadOf(node);
    for (const node of group) if (lastReads.has(node)) alive.add(node);
    for (const node of endings[place]) alive.delete(node);
    return opening;
  });
}

/** The first group of each later pass: the narrowest place, once a pass is at least half full. */
function cutsOf(openings: ReturnType<typeof openingsOf>): Set<number> {
  const cuts = new Set<number>();
  let [start, best, least] = [0, 0, Infinity];
  for (let place = 0; place < openings.length; place++) {
    const { load: before, makers } = openings[place];
    const load = before - openings[start].load;
    if (load > MOST_LOAD && best > start) {
      cuts.add((place = start = best));
      least = Infinity;
    } else if (makers && 2 * load >= MOST_LOAD) {
      // To hand a value on costs a store and a load in each cycle.
      const handed = makers.filter((maker) => maker >= start).length / load;
      if (handed <= Math.min(least, 1 / 2)) [best, least] = [place, handed];
    }
  }
  return cuts;
}

/** `loadOf` tells how much of a pass a node fills. */
export function passesOf(nodes: readonly Node[], loadOf: (node: Node) => number): Passes {
  const groups = groupsOf(nodes);
  const places = new Map(groups.flatMap((group, at) => group.map((node) => [node, at] as const)));
  const lastReads = new Map<Node, number>();
  groups.forEach((group, place) => {
    for (const read of group.flatMap(readsOf))
      if ((places.get(read) ?? place) < place) lastReads.set(read, place);
  });

  const cuts = cutsOf(openingsOf(groups, places, lastReads, loadOf));
  let count = 0;
  const passAt = groups.map((_, place) => (count += Number(cuts.has(place))));
  const passes = Array.from({ length: count + 1 }, (): Node[] => []);
  for (const node of nodes) passes[passAt[places.get(node) as number]].push(node);

  const handed = new Map<Node, number>();
  /** For each series, the last pass that reads it. */
  const needed: number[] = [];
  passes.forEach((pass, now) => {
    for (const node of pass) {
      const last = passAt[lastReads.get(node) ?? 0];
      if (last <= now) continue;
      const free = needed.findIndex((until) => until < now);
      handed.set(node, free < 0 ? needed.length : free);
      needed[handed.get(node) as number] = last;
    }
  });
  return { passes, handed, series: needed.length };
}
