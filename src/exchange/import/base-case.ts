// Brings a cell's base case into line with its row, once the model has been computed.
import { type Path, QalyxError, quoteNumber } from "../../diagnostics/diagnostic";
import { type CompiledModel, numberOf } from "../../engine/compiled-model";
import { movedCentre } from "../../model/centre";
import { readNamedCall, withArgument, writeNamedCall } from "../../model/named-call";
import { namesRead } from "../../model/references";
import type { Formula } from "../../model/types";
import { quoted } from "../sheet";
import { RANDOM } from "./columns";
import { type Draft } from "./drafts";
import type { Say } from "./notes";
import { isClose } from "./uncertainty";

export interface Placed extends Draft {
  readonly cell: string;
  readonly path: Path;
  readonly old?: Formula;
  /** A formula that gives its value. */
  readonly read: Formula;
  /** Its base case before the import. */
  readonly was?: number;
  readonly say: Say;
}

export function baseOf(compiled: CompiledModel, formula: Formula): number | undefined {
  try {
    const value = numberOf(compiled, [], formula);
    return Number.isFinite(value) ? value : undefined;
  } catch (error) {
    if (error instanceof QalyxError) return undefined;
    throw error;
  }
}

export function recentred(
  { name, read, value, was, old, kind, say, from }: Placed,
  formula: Formula,
  compiled: CompiledModel,
): Formula {
  const now = baseOf(compiled, read);
  // A base case that the workbook works out from other inputs has not been edited.
  const follows = from.entry("value").formula !== undefined && namesRead(formula).length > 0;
  if (value === undefined || kind === "built" || follows || isClose(now, value)) return formula;
  if (now === undefined) {
    say(`The distribution of ${name} gives no number, so the base case ${value} is not used.`);
    return formula;
  }
  if (isClose(was, value)) {
    if (formula !== old)
      say(
        `The distribution was edited and the base case was not, so ${name} follows the distribution to ${quoteNumber(now, 6)}.`,
      );
    return formula;
  }
  const moved = movedCentre(formula, value);
  if (moved !== undefined) {
    if (formula !== old)
      say(
        `The distribution's centre is moved from ${quoteNumber(now, 6)} to the base case, ${value}.`,
      );
    return moved;
  }
  const call = readNamedCall(formula);
  if (!call) {
    say(
      `The distribution of ${name} cannot be moved to ${value}, so it is left as it is.`,
      "Change it in Qalyx.",
    );
    return formula;
  }
  say(
    `The distribution of ${name} cannot be moved to ${value}, so its base case changes and its draws do not.`,
    "Restate the distribution.",
  );
  return writeNamedCall(withArgument(call, "base", String(value)));
}

export function recalculated(one: Placed, formula: Formula, compiled: CompiledModel): Formula {
  const { name, read, value, was, old, kind, say } = one;
  const now = baseOf(compiled, read);
  if (value === undefined || isClose(now, value) || compiled.model.cells.get(one.cell)?.options)
    return formula;
  if (formula === old) {
    if (isClose(was, value)) return formula;
    if (kind !== "carried") say(`The number ${value} replaces the formula of ${name}.`);
    return one.formula;
  }
  if (kind !== "carried") return formula;
  if (now === undefined) {
    say(`The formula ${quoted(formula)} gives no number in Qalyx, so its value is taken.`);
    return String(value);
  }
  say(
    `The formula gives ${quoteNumber(now)} here, but the workbook shows ${quoteNumber(value)}.`,
    "Check whether the workbook was saved with the PSA switched on, or without recalculating.",
  );
  return formula;
}

export function explainObstacle({ obstacle = "", say }: Placed): void {
  const shown =
    obstacle.length > 160 ? `${obstacle.slice(0, 70)} … ${obstacle.slice(-70)}` : obstacle;
  const remedy = RANDOM.test(obstacle) ? "That value may be a random draw: check it." : "";
  say(`The formula ${shown}, so its value is taken.`, remedy);
}
