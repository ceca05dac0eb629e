import { RUNTIME } from "../ir/runtime";

export type Routine = (memory: Float64Array) => void;

const MOST_CHARACTERS = 20_000_000;
const linked = new Map<string, Routine>();
let characters = 0;

/** Turns generated source into a function. The same source gives the same, already warm, one. */
export function link(source: string): Routine {
  let routine = linked.get(source);
  if (!routine) {
    routine = new Function("runtime", source)(RUNTIME) as Routine;
    if ((characters += source.length) > MOST_CHARACTERS) {
      linked.clear();
      characters = source.length;
    }
    linked.set(source, routine);
  }
  return routine;
}
