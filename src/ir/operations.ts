// What each operation is. Operands in the code are generated names or memory reads, so they can be
// repeated freely, and no text from a model is ever among them.
import { exponentialCode } from "./exponential";
import { isClose, NOISE, PROBABILITY_SLACK, RESIDUE } from "./rounding";

type Form =
  /** Written straight into the code, or standing for no value. */
  | "implicit"
  /** Computed from its arguments alone, wherever they vary. */
  | "pointwise"
  /** Fills or reads a stretch of memory. */
  | "memory"
  /** Runs nodes of its own many times. */
  | "nested"
  /** Given its value by a nested node. */
  | "bound"
  /** Moves on from one cycle, or one tunnel step, to the next. */
  | "carried"
  /** Gathers the tunnel steps of a cycle into one number. */
  | "reduction";

type Code = (...operands: string[]) => string;
type Fold = (x: number, y: number) => number;

interface Traits<F extends Form = Form> {
  readonly form: F;
  /** Whether it can give a sound number, though not the usual one, when what it reads is an error. */
  readonly catches: boolean;
  /** Its JavaScript, unless it calls a runtime function. A reduction's is run for each step. */
  readonly code?: Code;
  /** Its value for two constants. */
  readonly fold?: Fold;
  /** A reduction's value before the first step. */
  readonly start?: number;
}

type Maker = <F extends Form>(form: F, code?: Code, fold?: Fold) => Traits<F>;
const passing: Maker = (form, code, fold) => ({ form, catches: false, code, fold });
const catching: Maker = (form, code) => ({ form, catches: true, code });
const pointwise = (code?: Code, fold?: Fold): Traits<"pointwise"> =>
  passing("pointwise", code, fold);

// By name these are globals. In a branch not yet taken V8 looks them up at run time, and boxes the
// numbers around them, which can make a large loop much slower.
export const [NAN, INFINITY] = ["(0/0)", "(1/0)"];

const close: Code = (a, b) =>
  `Math.abs(${a}-${b})<=${NOISE}*Math.max(Math.abs(${a}),Math.abs(${b}))`;
/** Nothing else is close to 0. */
const hasZero = (...operands: string[]): boolean => operands.includes("0");
const comparison: Code = (test, a, b) => `${test}?1:${a}!==${a}||${b}!==${b}?${NAN}:0`;
const snapToZero: Code = (p) => `${p}>=-${PROBABILITY_SLACK}?0:${NAN}`;

// prettier-ignore
const TABLE = {
  constant: passing("implicit"),
  seed: passing("implicit"),
  draw: passing("implicit"),
  /** The cycle and the tunnel step, from 0. */
  cycle: passing("implicit"),
  step: passing("implicit"),
  /** Stands for all that a set of carries reads from outside, so that arguments form no loop. */
  recurrence: passing("implicit"),

  add: pointwise((a, b) => `${a}+${b}`, (x, y) => x + y),
  subtract: pointwise((a, b) => `${a}-${b}`, (x, y) => x - y),
  multiply: pointwise((a, b) => `${a}*${b}`, (x, y) => x * y),
  divide: pointwise((a, b) => `${b}===0?${NAN}:${a}/${b}`, (x, y) => x / y),
  negate: pointwise((a) => `0-${a}`),
  min: pointwise((a, b) => `Math.min(${a},${b})`, Math.min),
  max: pointwise((a, b) => `Math.max(${a},${b})`, Math.max),
  /** Both comparisons ignore rounding noise. */
  equal: pointwise(
    (a, b) => comparison(hasZero(a, b) ? `${a}===${b}` : `${a}===${b}||${a}-${b}-(${a}-${b})===0&&${close(a, b)}`, a, b),
    (x, y) => Number(isClose(x, y)),
  ),
  less: pointwise(
    (a, b) => comparison(hasZero(a, b) ? `${a}<${b}` : `${a}<${b}&&(${b}-${a}===${INFINITY}||!(${close(a, b)}))`, a, b),
    (x, y) => Number(x < y && !isClose(x, y)),
  ),
  if: pointwise((test, then, otherwise) => `${test}===0?${otherwise}:${test}===${test}?${then}:${NAN}`),
  isError: catching("pointwise", (a) => `${a}===${a}?0:1`),
  /** An amount times a value, which is 0 for an amount of 0 even if the value is an error. */
  weigh: pointwise((amount, value) => `${amount}===0?0:${amount}*${value}`),
  /** Its first argument, unless the second is an error. */
  guard: pointwise((value, other) => `${other}===${other}?${value}:${NAN}`),
  /** Its first argument if the second is true, else an error. */
  require: pointwise((value, test) => `${test}>0?${value}:${NAN}`),
  probability: pointwise((p) => `${p}>=0?(${p}<=1?${p}:${p}<=${1 + PROBABILITY_SLACK}?1:${NAN}):${snapToZero(p)}`),
  /** A probability that is known not to exceed 1. */
  remainder: pointwise((p) => `${p}>${RESIDUE}?${p}:${snapToZero(p)}`),
  /** Its argument, marked as one strategy's for the sake of messages. */
  ofStrategy: pointwise((a) => a),
  /** A value that an analysis can set. Arguments: its base case, then its sampler if it has one. */
  input: pointwise((a) => a),
  /** Its argument, except in a PSA draw, where it is that argument's base-case value. */
  base: pointwise((a) => a),
  call: pointwise(),

  /** Numbers side by side: its arguments, or else its `numbers`. */
  list: passing("memory"),
  /** A list of 0, then the sum after each entry of a list. */
  runningSums: passing("memory"),
  /** An entry of a list, or a series in one cycle, by a position from 0. */
  at: passing("memory", (address, position) => `${position}>=0?m[${address}+(${position}|0)]:${NAN}`),
  /** A runtime function of a list, or a series, and further numbers. */
  scan: catching("memory"),

  /** A runtime function of `bodies` and a number. Arguments: that number, then all the bodies read. */
  numerical: catching("nested"),
  /** A list of its body's value at each row from 0. Arguments: how many, then all the body reads. */
  tabulate: catching("nested"),
  /** A list of a workbook's results. Arguments: how many, then lists of its inputs, its sheets and its plan. */
  workbook: catching("nested"),
  variable: passing("bound"),
  /** A list of the results of taking patients through a `plan`. */
  simulate: catching("nested"),
  /** A leaf of a plan: something about the patient in hand. */
  patient: passing("bound"),

  /** Its first argument in the first cycle, then what `next` was in the cycle before. */
  carry: passing("carried"),
  /** Occupancy by step. `next` is those who stay, by step, then those who enter. */
  tunnel: passing("carried"),
  /** The same at the end of the cycle, with no step past the cycle's number. */
  tunnelEnd: passing("carried"),
  /** No step past its second argument, if it has one, differs from that step, so they are pooled. */
  stepSum: { ...passing("reduction", (sum, term) => `${sum}+=${term};`), start: 0 },
  /** The first step at which its argument is an error. */
  stepOfError: { ...catching("reduction", (at, term) => `if(${at}<0&&${term}!==${term})${at}=j;`), start: -1 },
};

export type Operation = keyof typeof TABLE;
export type OfForm<F extends Form> = {
  [Op in Operation]: (typeof TABLE)[Op]["form"] extends F ? Op : never;
}[Operation];

export const OPERATIONS: Readonly<Record<Operation, Traits>> = TABLE;

export const isReduction = ({ op }: { op: Operation }): boolean => TABLE[op].form === "reduction";

/** The largest number whose exponential is finite. */
const MOST_EXPONENT = 709.782712893384;
const isPositive: Code = (x) => `${x}>0&&${x}<${INFINITY}`;

/**
 * Runtime functions that are written out in place, to the same bit. V8 inlines only a few calls in
 * one function, and every other call puts its arguments and its result on the heap.
 */
export const WRITTEN_OUT: Readonly<Record<string, Code>> = {
  finite: (x) => `${x}-${x}===0?${x}:${NAN}`,
  exp: (x) => `${x}<=${MOST_EXPONENT}?Math.exp(${x}):${NAN}`,
  expm1: (x) => `${x}<=${MOST_EXPONENT}?Math.expm1(${x}):${NAN}`,
  ln: (x) => `${x}>0?Math.log(${x}):${NAN}`,
  exponentialEntry: exponentialCode,
  probabilityBetween: (from, to) =>
    `${from}===${INFINITY}&&${to}===${to}?1:0-Math.expm1(${from}-${to})`,
  exponential_cumulativeHazard: (t, rate) =>
    `${rate}>=0&&${rate}<${INFINITY}&&${t}===${t}?(${t}<=0||${rate}===0?0:${rate}*${t}):${NAN}`,
  exponential_timeAt: (h, rate) =>
    `${rate}>=0&&${rate}<${INFINITY}&&${h}>=0?(${h}===0?0:${h}/Math.abs(${rate})):${NAN}`,
  gompertz_timeAt(h, shape, rate) {
    const growth = `${shape}*(${h}/${rate})`;
    const curved = `${growth}<=-1?${INFINITY}:Math.log1p(${growth})/${shape}`;
    return `${shape}-${shape}===0&&${isPositive(rate)}&&${h}>=0?(${shape}===0||Math.abs(${growth})<1e-17?${h}/${rate}:${curved}):${NAN}`;
  },
  weibull_cumulativeHazard: (t, shape, scale) =>
    `${isPositive(shape)}&&${isPositive(scale)}?(${t}<=0?0:Math.exp(${shape}*Math.log(${t}/${scale}))):${NAN}`,
};

export function codeOf(
  { op, callee }: { op: Operation; callee?: string },
  operands: readonly string[],
): string {
  const code = callee ? WRITTEN_OUT[callee] : (OPERATIONS[op].code as Code);
  return code ? code(...operands) : `${callee}(${operands.join(",")})`;
}
