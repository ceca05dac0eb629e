// Threefry-4x32-20 (Salmon, Moraes, Dror and Shaw 2011): a counter-based generator that needs only
// 32-bit additions, rotations and exclusive ors, which JavaScript does natively.

const WORD = 2 ** 32;
export const KEY_PARITY = 0x1bd11bda;
/** The two of each round, which repeat after eight. `blockAt` has them written out. */
// prettier-ignore
export const ROTATIONS = [[10, 26], [11, 21], [13, 27], [23, 5], [6, 20], [17, 11], [25, 10], [18, 20]];

/** The four words of the latest block. Shared, so that making a block allocates nothing. */
export const words = new Int32Array(4);

/** The key of the open stream. */
export const keys = new Int32Array(4);

/**
 * Fills `words`. The cipher's key is (seed, key) and its counter (draw, step, lane);
 * seed, key and draw each take two words, the low one first.
 */
export function threefry(
  seed: number,
  key: number,
  draw: number,
  step: number,
  lane: number,
): void {
  openStream(seed, key);
  blockAt(draw, step, lane);
}

/** Sets the cipher's key for the blocks that follow. */
export function openStream(seed: number, key: number): void {
  keys[0] = seed;
  keys[1] = Math.floor(seed / WORD);
  keys[2] = key;
  keys[3] = Math.floor(key / WORD);
}

export function blockAt(draw: number, step: number, lane: number): void {
  let k0 = keys[0];
  let k1 = keys[1];
  let k2 = keys[2];
  let k3 = keys[3];
  let k4 = KEY_PARITY ^ k0 ^ k1 ^ k2 ^ k3;
  let a = ((draw | 0) + k0) | 0;
  let b = ((Math.floor(draw / WORD) | 0) + k1) | 0;
  let c = (step + k2) | 0;
  let d = (lane + k3) | 0;

  // Each pass is eight rounds, with the key added after every four. The third stops half way.
  for (let injection = 1; ; injection += 2) {
    b = ((b << 10) | (b >>> 22)) ^ (a = (a + b) | 0);
    d = ((d << 26) | (d >>> 6)) ^ (c = (c + d) | 0);
    d = ((d << 11) | (d >>> 21)) ^ (a = (a + d) | 0);
    b = ((b << 21) | (b >>> 11)) ^ (c = (c + b) | 0);
    b = ((b << 13) | (b >>> 19)) ^ (a = (a + b) | 0);
    d = ((d << 27) | (d >>> 5)) ^ (c = (c + d) | 0);
    d = ((d << 23) | (d >>> 9)) ^ (a = (a + d) | 0);
    b = ((b << 5) | (b >>> 27)) ^ (c = (c + b) | 0);
    a = (a + k1) | 0;
    b = (b + k2) | 0;
    c = (c + k3) | 0;
    d = (d + k4 + injection) | 0;
    if (injection === 5) break;

    b = ((b << 6) | (b >>> 26)) ^ (a = (a + b) | 0);
    d = ((d << 20) | (d >>> 12)) ^ (c = (c + d) | 0);
    d = ((d << 17) | (d >>> 15)) ^ (a = (a + d) | 0);
    b = ((b << 11) | (b >>> 21)) ^ (c = (c + b) | 0);
    b = ((b << 25) | (b >>> 7)) ^ (a = (a + b) | 0);
    d = ((d << 10) | (d >>> 22)) ^ (c = (c + d) | 0);
    d = ((d << 18) | (d >>> 14)) ^ (a = (a + d) | 0);
    b = ((b << 20) | (b >>> 12)) ^ (c = (c + b) | 0);
    a = (a + k2) | 0;
    b = (b + k3) | 0;
    c = (c + k4) | 0;
    d = (d + k0 + injection + 1) | 0;

    const first = k0;
    const second = k1;
    k0 = k2;
    k1 = k3;
    k2 = k4;
    k3 = first;
    k4 = second;
  }
  words[0] = a;
  words[1] = b;
  words[2] = c;
  words[3] = d;
}
