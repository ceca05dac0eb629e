// The JavaScript for each arithmetic node. Operands are generated names or memory reads, so they
// can be repeated freely, and no text from a model is ever among them.
import type { Arithmetic, Node } from "../ir/node";
import { NOISE, PROBABILITY_SLACK, RESIDUE } from "../ir/rounding";

type Template = (...operands: string[]) => string;

// By name these are globals. In a branch not yet taken V8 looks them up at run time, and boxes the
// numbers around them, which can make a large loop much slower.
export const NAN = "(0/0)";
export const INFINITY = "(1/0)";

const close: Template = (a, b) =>
  `Math.abs(${a}-${b})<=${NOISE}*Math.max(Math.abs(${a}),Math.abs(${b}))`;

const comparison = (test: string, a: string, b: string): string =>
  `${test}?1:${a}!==${a}||${b}!==${b}?${NAN}:0`;

const snapToZero: Template = (p) => `${p}>=-${PROBABILITY_SLACK}?0:${NAN}`;

const TEMPLATES: Record<Exclude<Arithmetic, "call">, Template> = {
  add: (a, b) => `${a}+${b}`,
  subtract: (a, b) => `${a}-${b}`,
  multiply: (a, b) => `${a}*${b}`,
  divide: (a, b) => `${b}===0?${NAN}:${a}/${b}`,
  negate: (a) => `0-${a}`,
  min: (a, b) => `Math.min(${a},${b})`,
  max: (a, b) => `Math.max(${a},${b})`,
  equal: (a, b) => comparison(`${a}===${b}||${a}-${b}-(${a}-${b})===0&&${close(a, b)}`, a, b),
  less: (a, b) => comparison(`${a}<${b}&&(${b}-${a}===${INFINITY}||!(${close(a, b)}))`, a, b),
  if: (test, then, otherwise) => `${test}===0?${otherwise}:${test}===${test}?${then}:${NAN}`,
  isError: (a) => `${a}===${a}?0:1`,
  weigh: (amount, value) => `${amount}===0?0:${amount}*${value}`,
  guard: (value, other) => `${other}===${other}?${value}:${NAN}`,
  require: (value, test) => `${test}>0?${value}:${NAN}`,
  probability: (p) =>
    `${p}>=0?(${p}<=1?${p}:${p}<=${1 + PROBABILITY_SLACK}?1:${NAN}):${snapToZero(p)}`,
  remainder: (p) => `${p}>${RESIDUE}?${p}:${snapToZero(p)}`,
  same: (a) => a,
};

/**
 * `hasty` code weighs without asking whether the amount is 0. It gives the same number wherever it
 * gives one at all, so only a draw in which it fails need run again with care.
 */
export function arithmetic(node: Node, operands: readonly string[], hasty: boolean): string {
  if (node.op === "call") return `${node.callee}(${operands.join(",")})`;
  const op = node.op === "input" ? "same" : hasty && node.op === "weigh" ? "multiply" : node.op;
  return TEMPLATES[op as keyof typeof TEMPLATES](...operands);
}
