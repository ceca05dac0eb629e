// As much of WebAssembly's binary format as arithmetic in lanes needs. Opcodes are from its specification.

/** Bytes, nested as they were put together. */
export type Code = number | readonly Code[];

const [I32, V128] = [0x7f, 0x7b];

/** In LEB128. */
function unsigned(value: number): Code {
  return value < 0x80 ? value : [(value & 0x7f) | 0x80, unsigned(value >>> 7)];
}

/** Signed LEB128, for a number that is not negative. */
function signed(value: number): Code {
  return value < 0x40 ? value : [(value & 0x7f) | 0x80, signed(value >>> 7)];
}

const simd = (opcode: number): Code => [0xfd, unsigned(opcode)];
const access = (opcode: number, offset: number): Code => [0xfd, opcode, 3, unsigned(offset)];

export const get = (local: number): Code => [0x20, unsigned(local)];
export const set = (local: number, value: Code): Code => [value, 0x21, unsigned(local)];
export const call = (index: number, ...args: Code[]): Code => [args, 0x10, unsigned(index)];
export const when = (test: Code, body: Code): Code => [test, 0x04, 0x40, body, 0x0b];
export const returning = (value: Code): Code => [value, 0x0f];
/** Runs the body, then again while the test holds. */
export const repeat = (body: Code, test: Code): Code => [0x03, 0x40, body, test, 0x0d, 0, 0x0b];

const binary =
  (opcode: Code) =>
  (a: Code, b: Code): Code => [a, b, opcode];

const shuffle = (a: Code, b: Code, starts: readonly number[], size: number): Code => [
  [a, b, simd(0x0d)],
  starts.map((start) => Array.from({ length: size }, (_, byte) => size * start + byte)),
];

export const INTEGER = {
  of: (value: number): Code => [0x41, signed(value)],
  equal: binary(0x46),
  atMost: binary(0x4d),
  add: binary(0x6a),
  subtract: binary(0x6b),
  shiftLeft: binary(0x74),
};

/** Two doubles. A comparison gives a lane of all ones, which is NaN, or of all zeros. Offsets are in bytes. */
export const LANES = {
  load: (address: Code, offset: number): Code => [address, access(0x00, offset)],
  store: (address: Code, offset: number, value: Code): Code => [
    address,
    value,
    access(0x0b, offset),
  ],
  /** One number, into both lanes. */
  loadOne: (address: Code, offset: number): Code => [address, access(0x0a, offset)],
  loadTwo: (first: Code, second: Code, offset: number): Code => [
    [second, first, access(0x5d, offset)],
    [access(0x57, offset), 1],
  ],
  storeLane: (address: Code, offset: number, value: Code, lane: number): Code => [
    [address, value],
    [access(0x5b, offset), lane],
  ],
  of: (value: number): Code => {
    const bytes = new DataView(new ArrayBuffer(8));
    bytes.setFloat64(0, value, true);
    return [0x44, [...new Uint8Array(bytes.buffer)], simd(0x14)];
  },
  /** A lane of `a`, then a lane of `b`. */
  pick: (a: Code, first: number, b: Code, second: number): Code =>
    shuffle(a, b, [first, 2 + second], 8),
  equal: binary(simd(0x47)),
  differ: binary(simd(0x48)),
  less: binary(simd(0x49)),
  atMost: binary(simd(0x4b)),
  not: (a: Code): Code => [a, simd(0x4d)],
  andNot: binary(simd(0x4f)),
  or: binary(simd(0x50)),
  select: (test: Code, then: Code, otherwise: Code): Code => [then, otherwise, test, simd(0x52)],
  any: (a: Code): Code => [a, simd(0x53)],
  add: binary(simd(0xf0)),
  subtract: binary(simd(0xf1)),
  multiply: binary(simd(0xf2)),
  divide: binary(simd(0xf3)),
  /** As JavaScript's. */
  min: binary(simd(0xf4)),
  max: binary(simd(0xf5)),
  /** Faster: the first, unless the second is beyond it. */
  lower: binary(simd(0xf6)),
  higher: binary(simd(0xf7)),
};

/** Four words of 32 bits. */
export const WORDS = {
  /** An integer, in all four. */
  of: (integer: Code): Code => [integer, simd(0x11)],
  loadOne: (address: Code, offset: number): Code => [address, 0xfd, 0x09, 2, unsigned(offset)],
  add: binary(simd(0xae)),
  xor: binary(simd(0x51)),
  rotate: (a: Code, bits: number): Code =>
    LANES.or([a, INTEGER.of(bits), simd(0xab)], [a, INTEGER.of(32 - bits), simd(0xad)]),
  /** Two numbers of 64 bits, from the words at `first` and the next of each. */
  pairs: (low: Code, high: Code, first: number): Code =>
    shuffle(low, high, [first, 4 + first, first + 1, 5 + first], 4),
  /** Such numbers, to the right. */
  shiftPairs: (a: Code, bits: number): Code => [a, INTEGER.of(bits), simd(0xcd)],
};

/** A function of integers that gives one. Its other locals follow those: integers, then lanes. */
export interface Routine {
  /** By default, three. */
  readonly parameters?: 3 | 4;
  readonly integers: number;
  readonly lanes: number;
  readonly body: Code;
}

export type Exported = (a: number, b: number, c: number, d?: number) => number;

/** Counts the bytes from `start` on, and writes them if there is somewhere to. Gives where they end. */
function write(code: Code, start: number, bytes?: Uint8Array): number {
  if (typeof code === "number") {
    if (bytes) bytes[start] = code;
    return start + 1;
  }
  let end = start;
  for (let at = 0; at < code.length; at++) end = write(code[at], end, bytes);
  return end;
}

const sized = (code: Code): Code => [unsigned(write(code, 0)), code];

const vector = (items: readonly Code[]): Code => [unsigned(items.length), items];
const named = (name: string): Code => sized([...name].map((letter) => letter.charCodeAt(0)));

/** A module that imports its memory, and exports each routine under its index. */
export function assemble(routines: readonly Routine[]): Uint8Array<ArrayBuffer> {
  const bodies = routines.map(({ integers, lanes, body }) =>
    sized([2, unsigned(integers), I32, unsigned(lanes), V128, body, INTEGER.of(0), 0x0b]),
  );
  // After the header come the sections of types, imports, functions, exports and code.
  const module = [
    [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0],
    [
      1,
      sized(vector([3, 4].map((count) => [0x60, vector(Array(count).fill(I32)), vector([I32])]))),
    ],
    [2, sized(vector([[named("qalyx"), named("memory"), 2, 0, 1]]))],
    [3, sized(vector(routines.map(({ parameters = 3 }) => parameters - 3)))],
    [7, sized(vector(routines.map((_, index) => [named(`${index}`), 0, unsigned(index)])))],
    [10, sized(vector(bodies))],
  ];
  const bytes = new Uint8Array(write(module, 0));
  write(module, 0, bytes);
  return bytes;
}

const PAGE_BYTES = 65_536;

/**
 * Memory is replaced and never grown: growing detaches a buffer, after which V8 tests for that at
 * every use of any typed array.
 */
export function memoryFor(numbers: number): WebAssembly.Memory {
  return new WebAssembly.Memory({ initial: Math.ceil((8 * numbers + 1) / PAGE_BYTES) });
}

export function routinesOf(module: WebAssembly.Module, memory: WebAssembly.Memory): Exported[] {
  return Object.values(
    new WebAssembly.Instance(module, { qalyx: { memory } }).exports,
  ) as Exported[];
}

/** Nothing where WebAssembly is forbidden, lacks SIMD or cannot have its address space. */
export function ifSupported<T>(make: () => T): T | undefined {
  try {
    return make();
  } catch {
    return undefined;
  }
}
