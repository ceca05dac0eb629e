import { runWorkbook } from "../excel/live/jobs";
import { RUNTIME } from "../ir/runtime";
import { SIMULATION_RUNTIME } from "./simulation/simulate";
import { CONVOLUTION_RUNTIME } from "./tunnels/convolution";
import { linkLanes } from "./wasm/shared-memory";

export type Routine = (memory: Float64Array) => void;

function runningSums(memory: Float64Array, from: number, count: number, to: number): void {
  let sum = (memory[to] = 0);
  for (let index = 0; index < count; index++) memory[to + index + 1] = sum += memory[from + index];
}

const MOST_CHARACTERS = 20_000_000;
const CALLABLE = {
  ...RUNTIME,
  ...SIMULATION_RUNTIME,
  ...CONVOLUTION_RUNTIME,
  runningSums,
  runWorkbook,
  link,
  linkLanes,
};
const linked = new Map<string, unknown>();
let characters = 0;

/** Turns generated source into a function. The same source gives the same, already warm, one. */
export function link<T = Routine>(source: string): T {
  let routine = linked.get(source);
  if (!routine) {
    routine = new Function("runtime", source)(CALLABLE);
    if ((characters += source.length) > MOST_CHARACTERS) {
      linked.clear();
      characters = source.length;
    }
    linked.set(source, routine);
  }
  return routine as T;
}
