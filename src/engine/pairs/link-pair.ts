// Runs a kernel's blocks for two rows in step: a paired loop once, and any other block for each.
import type { Routine } from "../link";
import { type Exported, ifSupported, routinesOf } from "../wasm/assembly";
import { withRoom } from "../wasm/shared-memory";
import type { PairedLoop } from "./emit-pair";

export interface Pair {
  readonly memories: readonly [Float64Array, Float64Array];
  run(): void;
}

/** A kernel with more memory than this runs row by row, since the memory of a pair is kept. */
export const MOST_PAIRED_NUMBERS = 2_000_000;
const MOST_BYTES = 20_000_000;

let memory: WebAssembly.Memory | undefined;
/** By their bytes, so that an edit finds them already optimised. */
const modules = new Map<string, WebAssembly.Module>();
let bytesKept = 0;
/** Of the kernel whose memory is in place. */
let latest: { loops: unknown; pair: Pair | undefined } | undefined;
const linked = new WeakMap<PairedLoop, { memory: WebAssembly.Memory; routines: Exported[] }>();

function moduleOf({ bytes }: PairedLoop): WebAssembly.Module {
  const key = new TextDecoder("latin1").decode(bytes);
  if (!modules.has(key)) {
    if ((bytesKept += bytes.length) > MOST_BYTES) {
      modules.clear();
      bytesKept = bytes.length;
    }
    modules.set(key, new WebAssembly.Module(bytes));
  }
  return modules.get(key) as WebAssembly.Module;
}

function stepOf(
  loop: PairedLoop,
  heap: WebAssembly.Memory,
  second: number,
  slots: number,
): () => void {
  if (linked.get(loop)?.memory !== heap)
    linked.set(loop, { memory: heap, routines: routinesOf(moduleOf(loop), heap) });
  const routines = linked.get(loop)?.routines as Exported[];
  const [exact, bold] = [routines[0], loop.bold && routines[loop.bold]];
  let [runs, setbacks] = [0, 0];
  return () => {
    if (bold && 4 * setbacks <= runs++) {
      if (bold(second, slots, 0) === 0) return;
      setbacks++;
    }
    exact(second, slots, 0);
  };
}

/** Nothing where WebAssembly cannot run. It holds until another kernel's pair is asked for. */
export function linkPair(
  loops: readonly (PairedLoop | undefined)[],
  routines: readonly Routine[],
  start: Float64Array,
): Pair | undefined {
  if (latest?.loops === loops) return latest.pair;
  const pair = ifSupported((): Pair => {
    // Slots are aligned to their two numbers.
    const size = start.length + (start.length % 2);
    const numbers = 2 * size + loops.reduce((most, loop) => Math.max(most, loop?.slots ?? 0), 0);
    const heap = (memory = withRoom(memory, numbers));
    const [first, second] = [0, 1].map(
      (row) => new Float64Array(heap.buffer, 8 * size * row, start.length),
    );
    first.set(start);
    second.set(start);
    const paired = loops.map((loop) => loop && stepOf(loop, heap, 8 * size, 16 * size));
    return {
      memories: [first, second],
      run() {
        for (let index = 0; index < routines.length; index++) {
          const both = paired[index];
          if (both) both();
          else {
            routines[index](first);
            routines[index](second);
          }
        }
      },
    };
  });
  latest = { loops, pair };
  return pair;
}
