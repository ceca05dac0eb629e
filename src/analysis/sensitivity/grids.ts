// One-way curves and the two-way map: the model at evenly spaced values of one input or two.
import { type Diagnostic, QalyxError } from "../../diagnostics/diagnostic";
import type { CompiledModel } from "../../engine/compiled-model";
import type { Measure } from "../../model/analysis";
import { bestStrategy } from "../frontier";
import { type Increment, incrementOf } from "../increment";
import type { Totals } from "../sample";
import type { Lever, LeverInfo } from "./levers";
import { chosenPair } from "./pair";
import { type Choice, chosenEnds, chosenLever, evenly, usualEnds } from "./ranges";
import { compileSweep, failureAt, isSlow, type Point, pointOf, type Work } from "./sweep";

export interface GridAxis extends LeverInfo {
  readonly values: readonly number[];
}

/** The points at which the model has an error, and the cause at the first of them. */
export interface Failures {
  readonly count: number;
  readonly of: number;
  readonly at: readonly number[];
  readonly cause?: Diagnostic;
}

export interface OneWayPoint {
  readonly best: string;
  /** In file order, each also against the comparator. */
  readonly strategies: readonly (Totals & { readonly increment: Increment })[];
}

export interface OneWay {
  readonly input: GridAxis;
  readonly strategies: readonly string[];
  readonly comparator: string;
  readonly measure: Measure;
  /** Null if it follows the input. */
  readonly wtp: number | null;
  /** By the input's value; null where the model has an error. */
  readonly points: readonly (OneWayPoint | null)[];
  readonly failures?: Failures;
}

export interface TwoWay {
  readonly x: GridAxis;
  readonly y: GridAxis;
  readonly strategies: readonly string[];
  /** By y, then by x; null where the model has an error. */
  readonly best: readonly (readonly (string | null)[])[];
  readonly failures?: Failures;
}

export interface OneWayChoice extends Choice {
  readonly points?: number;
  readonly comparator?: string;
  readonly measure?: Measure;
}

export interface TwoWayChoice {
  readonly x: Choice;
  readonly y: Choice;
  readonly points?: number;
}

const POINTS = 41;
const MAP_POINTS = 61;
/** Where each value costs a compilation or a simulation. */
const FEW_POINTS = 11;

export function bestAt(point: Point | null): string | null {
  return point && bestStrategy(point.totals, point.wtp).name;
}

function axisOf(
  compiledModel: CompiledModel,
  choice: Choice,
  asked: number | undefined,
  usual: number,
): [Lever, GridAxis] {
  const lever = chosenLever(compiledModel, choice);
  const ends = chosenEnds(compiledModel, choice, () => usualEnds(compiledModel, lever));
  const count = asked ?? (isSlow(compiledModel, lever) ? FEW_POINTS : usual);
  return [lever, { ...lever.info, values: evenly(ends, count) }];
}

async function runGrid(
  compiledModel: CompiledModel,
  levers: readonly Lever[],
  rows: readonly number[][],
  work: Work,
): Promise<{ points: (Point | null)[]; failures?: Failures }> {
  const points = await compileSweep(compiledModel, levers).run(rows, work);
  const failed = rows.filter((_, row) => !points[row]);
  if (failed.length === 0) return { points };
  const cause = failureAt(compiledModel, levers, failed[0]);
  return { points, failures: { count: failed.length, of: rows.length, at: failed[0], cause } };
}

export async function oneWayOf(
  compiledModel: CompiledModel,
  work: Work,
  choice: OneWayChoice,
): Promise<OneWay> {
  const { model } = compiledModel;
  const { totals, wtp } = pointOf(compiledModel);
  const strategies = totals.map(({ name }) => name);
  const { comparator } = chosenPair(model, choice);
  const [lever, input] = axisOf(compiledModel, choice, choice.points, POINTS);
  const rows = input.values.map((value) => [value]);
  const { points, failures } = await runGrid(compiledModel, [lever], rows, work);
  const describe = (point: Point): OneWayPoint => ({
    best: bestAt(point)!,
    strategies: point.totals.map((own) => ({
      ...own,
      increment: incrementOf(own, point.totals[comparator], point.wtp),
    })),
  });
  return {
    input,
    strategies,
    comparator: strategies[comparator],
    measure: choice.measure ?? model.analysis?.measure ?? "nmb",
    wtp: points.every((point) => !point || point.wtp === wtp) ? wtp : null,
    points: points.map((point) => point && describe(point)),
    failures,
  };
}

export async function twoWayOf(
  compiledModel: CompiledModel,
  work: Work,
  choice: TwoWayChoice,
): Promise<TwoWay> {
  const strategies = pointOf(compiledModel).totals.map(({ name }) => name);
  const [[across, x], [up, y]] = [choice.x, choice.y].map((own) =>
    axisOf(compiledModel, own, choice.points, MAP_POINTS),
  );
  if (x.name === y.name) {
    throw new QalyxError({
      code: "same-input",
      message: `Both axes vary ${x.name}.`,
      remedy: "Choose two different inputs.",
      path: choice.y.path,
    });
  }
  const rows = y.values.flatMap((second) => x.values.map((first) => [first, second]));
  const { points, failures } = await runGrid(compiledModel, [across, up], rows, work);
  const width = x.values.length;
  const best = y.values.map((_, row) => points.slice(row * width, (row + 1) * width).map(bestAt));
  return { x, y, strategies, best, failures };
}
