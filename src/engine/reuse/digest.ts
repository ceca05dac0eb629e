/** 128 bits, as four words. */
export type Digest = readonly [number, number, number, number];

const DOUBLE = new Float64Array(1);
const HALVES = new Int32Array(DOUBLE.buffer);

const rotated = (word: number, bits: number): number => (word << bits) | (word >>> (32 - bits));

/** One to one, and each bit that goes in reaches every bit that comes out. */
function scrambled(word: number): number {
  word = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  word = Math.imul(word ^ (word >>> 13), 0xc2b2ae35);
  return word ^ (word >>> 16);
}

/**
 * Tells calculations apart, and keeps no secret. Each word stirs all 128 bits, one to one. A
 * cryptographic hash of each node would take longer than the draws that it saves.
 */
export class Hasher {
  private readonly state = Int32Array.of(0x243f6a88, 0x85a308d3, 0x13198a2e, 0x03707344);
  private readonly start = this.state.slice();

  word(word: number): this {
    const { state } = this;
    state[0] = scrambled(state[0] + word + state[3]);
    state[1] = scrambled(state[1] ^ rotated(word, 11) ^ state[0]);
    state[2] = scrambled(state[2] - rotated(word, 22) + state[1]);
    state[3] = scrambled(state[3] ^ word ^ state[2]);
    return this;
  }

  number(value: number): this {
    DOUBLE[0] = value;
    return this.word(HALVES[0]).word(HALVES[1]);
  }

  numbers(values: ArrayLike<number>): this {
    this.word(values.length);
    for (let at = 0; at < values.length; at++) this.number(values[at]);
    return this;
  }

  text(text: string): this {
    this.word(text.length);
    for (let at = 0; at < text.length; at += 2)
      this.word((text.charCodeAt(at) << 16) | (at + 1 < text.length ? text.charCodeAt(at + 1) : 0));
    return this;
  }

  digest(digest: Digest): this {
    return this.word(digest[0]).word(digest[1]).word(digest[2]).word(digest[3]);
  }

  /** Also makes it ready for the next. */
  finish(): Digest {
    const { state } = this.word(0);
    const digest = [state[0], state[1], state[2], state[3]] as const;
    state.set(this.start);
    return digest;
  }
}

export function keyOf([a, b, c, d]: Digest): string {
  return String.fromCharCode(a, a >>> 16, b, b >>> 16, c, c >>> 16, d, d >>> 16);
}
