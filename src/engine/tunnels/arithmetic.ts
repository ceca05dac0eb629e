// The inner loops of convolutions, on memory of their own: in WebAssembly SIMD, or else in JavaScript.
import { assemble, ifSupported, memoryFor, routinesOf } from "../wasm/assembly";
import { plainSpectra, type Spectra, spectraRoutines, writeRoots } from "./spectra";
import { plainTiles, tileRoutine, type Tiles } from "./tiles";

export interface Arithmetic extends Tiles, Spectra {
  readonly heap: Float64Array;
}

export function plainArithmetic(numbers: number): Arithmetic {
  const heap = new Float64Array(numbers);
  writeRoots(heap);
  return { heap, ...plainTiles(heap), ...plainSpectra(heap) };
}

let compiled: WebAssembly.Module | undefined;

export function simdArithmetic(numbers: number): Arithmetic | undefined {
  return ifSupported(() => {
    const memory = memoryFor(numbers);
    compiled ??= new WebAssembly.Module(assemble([tileRoutine(), ...spectraRoutines()]));
    const [add, transform, multiply] = routinesOf(compiled, memory);
    const heap = new Float64Array(memory.buffer);
    writeRoots(heap);
    return { heap, add, transform, multiply };
  });
}
