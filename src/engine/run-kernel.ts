import type { Sampler } from "../stats/random";
import { DRAW_ADDRESS, SEED_ADDRESS } from "./codegen/layout";
import { link, type Routine } from "./link";
import type { PairedLoop } from "./pairs/emit-pair";
import { linkPair } from "./pairs/link-pair";
import { fillDraws } from "./sampling/columns";
import { shared } from "./wasm/shared-memory";

/** Where a value lies in memory, and how many numbers it is. */
interface Stretch {
  readonly addresses: readonly number[];
  readonly width: number;
}

/** A compiled model, as plain data that can be sent to a worker. */
export interface Kernel {
  readonly id: number;
  /** Kernels that share it give the same outputs for the same batch. */
  readonly identity: string;
  /** The code of each block, in running order. */
  readonly sources: readonly string[];
  /**
   * Faster code, which weighs without asking whether the amount is 0. It gives the same number
   * wherever it gives one at all, so only a row in which it fails need run again.
   */
  readonly speculative?: readonly string[];
  /** For each block of the faster code, any form that it has for two rows at once. */
  readonly paired?: readonly (PairedLoop | undefined)[];
  readonly memory: Float64Array;
  /** As in a `Layout`. */
  readonly isShared?: boolean;
  readonly outputs: readonly number[];
  readonly settings: readonly (readonly number[])[];
  /** Values that are drawn a column at a time, before the code runs. */
  readonly drawn: readonly (Stretch & {
    readonly sampler: Sampler;
    readonly parameters: readonly number[];
  })[];
  /** Those of the request's groups that the code reads. */
  readonly given: readonly (Stretch & { readonly group: number })[];
  readonly kept: readonly Stretch[];
}

export interface Batch {
  readonly seed: number;
  /** The first row's draw number; each further row takes the next. */
  readonly firstDraw: number;
  readonly rows: number;
  /** Whether all the rows of its run take less time than it does to wake another thread. */
  readonly isLight?: boolean;
  /** Row by row, a value for each of the kernel's settings. */
  readonly settings?: Float64Array;
  /** A column of rows for each value that the kernel is given. They may be views of longer ones. */
  readonly given?: readonly Float64Array[];
}

export const widthOf = (values: readonly Stretch[]): number =>
  values.reduce((sum, { width }) => sum + width, 0);

const routines = new WeakMap<readonly string[], readonly Routine[]>();

function linkAll(sources: readonly string[]): readonly Routine[] {
  if (!routines.has(sources)) routines.set(sources, sources.map(link));
  return routines.get(sources) as readonly Routine[];
}

/** For each value in turn: its address, its width, and where its column starts in a batch. */
function placesOf(values: readonly Stretch[], rows: number, start: number): Int32Array {
  const places = new Int32Array(3 * values.reduce((sum, one) => sum + one.addresses.length, 0));
  let next = 0;
  for (const { addresses, width } of values) {
    for (const address of addresses) {
      places[next++] = address;
      places[next++] = width;
      places[next++] = start;
    }
    start += rows * width;
  }
  return places;
}

function bring(memory: Float64Array, places: Int32Array, given: Float64Array, row: number): void {
  for (let index = 0; index < places.length; index += 3) {
    const width = places[index + 1];
    const from = places[index + 2] + row * width;
    if (width === 1) memory[places[index]] = given[from];
    else memory.set(given.subarray(from, from + width), places[index]);
  }
}

/** Copies a row's kept values out. Gives whether they hold no error. */
function keep(
  memory: Float64Array,
  places: Int32Array,
  results: Float64Array,
  row: number,
): boolean {
  let sound = true;
  for (let index = 0; index < places.length; index += 3) {
    const address = places[index];
    const width = places[index + 1];
    const to = places[index + 2] + row * width;
    for (let at = 0; at < width; at++) {
      const value = (results[to + at] = memory[address + at]);
      if (value !== value) sound = false;
    }
  }
  return sound;
}

/** Rows are drawn and given in stretches of about this many numbers, which stay in the cache. */
const STAGED_NUMBERS = 16_000;
const FEWEST_STAGED = 50;
let staged = new Float64Array(0);

/** Lays out the columns of some rows, each with room for `most`. To read them where they lie is slower. */
function stage({ drawn, given }: Kernel, batch: Batch, from: number, most: number): void {
  const rows = Math.min(most, batch.rows - from);
  let start = 0;
  for (const { sampler, parameters } of drawn) {
    const column = staged.subarray(start, start + rows);
    fillDraws(column, sampler, batch.seed, batch.firstDraw + from, parameters);
    start += most;
  }
  batch.given?.forEach((column, index) => {
    const { width } = given[index];
    staged.set(column.subarray(from * width, (from + rows) * width), start);
    start += most * width;
  });
}

/** Gives a column of rows for each output, in which an error is NaN, then for each kept value. */
export function runKernel(kernel: Kernel, batch: Batch): Float64Array {
  const { seed, firstDraw, rows, settings } = batch;
  const { outputs, paired, drawn, given } = kernel;
  const results = new Float64Array(rows * (outputs.length + widthOf(kernel.kept)));
  const keptAt = placesOf(kernel.kept, rows, rows * outputs.length);
  const brought = [...drawn, ...given];
  const broughtWidth = widthOf(brought);
  const stretch = Math.min(rows, Math.max(FEWEST_STAGED, Math.ceil(STAGED_NUMBERS / broughtWidth)));
  if (staged.length < stretch * broughtWidth) staged = new Float64Array(stretch * broughtWidth);
  const broughtAt = placesOf(brought, stretch, 0);
  let stagedFrom = -stretch;

  function begin(memory: Float64Array, row: number): void {
    memory[SEED_ADDRESS] = seed;
    memory[DRAW_ADDRESS] = firstDraw + row;
    if (row === stagedFrom + stretch) stage(kernel, batch, (stagedFrom = row), stretch);
    bring(memory, broughtAt, staged, row - stagedFrom);
    if (!settings) return;
    kernel.settings.forEach((addresses, index) => {
      for (const address of addresses)
        memory[address] = settings[row * kernel.settings.length + index];
    });
  }

  /** Copies a row's results out. Gives whether they hold no error. */
  function end(memory: Float64Array, row: number): boolean {
    let sound = keep(memory, keptAt, results, row);
    for (let index = 0; index < outputs.length; index++) {
      const value = memory[outputs[index]];
      const finite = value - value === 0;
      results[index * rows + row] = finite ? value + 0 : NaN;
      sound &&= finite;
    }
    return sound;
  }

  function run(steps: readonly Routine[], memory: Float64Array, row: number): boolean {
    for (let index = 0; index < steps.length; index++) steps[index](memory);
    return end(memory, row);
  }

  const { sources, speculative } = kernel;
  const faster = linkAll(speculative ?? sources);
  const pair = paired && linkPair(paired, faster, kernel.memory);
  const first = pair?.memories[0] ?? (kernel.isShared ? shared(kernel.memory) : kernel.memory);
  const second = pair?.memories[1] ?? first;
  let setbacks = 0;
  function redo(memory: Float64Array, row: number): void {
    if (!speculative) return;
    setbacks++;
    run(linkAll(sources), memory, row);
  }

  for (let row = 0; row < rows; row++) {
    begin(first, row);
    // Speculation stops paying once it fails in a quarter of the rows.
    if (4 * setbacks > row + 8) run(linkAll(sources), first, row);
    else if (!pair) {
      if (!run(faster, first, row)) redo(first, row);
    } else {
      // An odd row at the end is its own partner.
      const next = Math.min(row + 1, rows - 1);
      begin(second, next);
      pair.run();
      if (!end(first, row)) redo(first, row);
      if (next > row && !end(second, next)) redo(second, next);
      row = next;
    }
  }
  return results;
}
