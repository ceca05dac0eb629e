// A program's memory where WebAssembly can reach it too, so that JavaScript can hand over inner loops.
import { type Exported, ifSupported, memoryFor, routinesOf } from "./assembly";

/** A program with more memory than this stays in JavaScript, since what is taken here is kept. */
const MOST_NUMBERS = 4_000_000;

const owners = new WeakMap<ArrayBufferLike, WebAssembly.Memory>();
let memory: WebAssembly.Memory | undefined;

/** The old one, if it has room for so many numbers, or else a larger. It throws where WebAssembly cannot run. */
export function withRoom(old: WebAssembly.Memory | undefined, numbers: number): WebAssembly.Memory {
  if (old && old.buffer.byteLength >= 8 * numbers) return old;
  const larger = memoryFor(2 * numbers);
  owners.set(larger.buffer, larger);
  return larger;
}

/** A copy there, which holds until the next is made; or else the numbers themselves. */
export function shared(numbers: Float64Array): Float64Array {
  const room =
    numbers.length <= MOST_NUMBERS &&
    ifSupported(() => (memory = withRoom(memory, numbers.length)));
  if (!room) return numbers;
  const copy = new Float64Array(room.buffer, 0, numbers.length);
  copy.set(numbers);
  return copy;
}

/** For generated code, which holds a module as its bytes: its routines on some memory, if that is shared. */
export function linkLanes(bytes: number[]): (numbers: Float64Array) => Exported[] | undefined {
  const module = ifSupported(() => new WebAssembly.Module(Uint8Array.from(bytes)));
  const linked = new WeakMap<WebAssembly.Memory, Exported[]>();
  return ({ buffer }) => {
    const owner = owners.get(buffer);
    if (!module || !owner) return undefined;
    if (!linked.has(owner)) linked.set(owner, routinesOf(module, owner));
    return linked.get(owner);
  };
}
