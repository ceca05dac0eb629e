import { expect } from "vitest";

/** Asserts that two numbers agree to a relative tolerance, plus an absolute one. */
export function expectClose(actual: number, expected: number, relative: number, absolute = 0) {
  if (actual === expected) return;
  expect(Math.abs(actual - expected), `${actual} against ${expected}`).toBeLessThanOrEqual(
    relative * Math.abs(expected) + absolute,
  );
}

/** Simpson's rule. */
export function integrate(f: (x: number) => number, from: number, to: number, steps = 2000) {
  const width = (to - from) / steps;
  let sum = f(from) + f(to);
  for (let i = 1; i < steps; i++) sum += (i % 2 ? 4 : 2) * f(from + i * width);
  return (sum * width) / 3;
}
