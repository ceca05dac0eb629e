// What the commands of the deterministic analyses share.
import { type Command, Option } from "commander";
import { formatNumber } from "../analysis/format";
import type { Choice } from "../analysis/sensitivity/ranges";
import { describe, type Diagnostic, type Path } from "../diagnostics/diagnostic";
import { MEASURES, type Varied } from "../model/analysis";
import { getIn } from "../model/edit";
import type { OpenModel } from "./model-file";
import { wholeNumber } from "./options";

const MOST_POINTS = 1001;

export const measureOption = (): Option =>
  new Option("--measure <name>", "the incremental result to show").choices(MEASURES);

export const comparatorOption = (): Option =>
  new Option("--comparator <name>", "the strategy to compare with");

export const pointsOption = (): Option =>
  new Option("--points <n>", "how many values to try").argParser(wholeNumber(2, MOST_POINTS));

export function withVaried(command: Command): Command {
  return command
    .option("--cell <name>", "the input: name, name[strategy] or table.column[row]")
    .option("--from <formula>", "its lowest value")
    .option("--to <formula>", "its highest value");
}

/** The input that `flag` names, or else the one saved in the model, with its saved ends. */
export function choiceOf(
  { model }: OpenModel,
  command: Command,
  flag: string,
  { cell, from, to }: Varied,
  setting: Path,
): Choice {
  if (cell !== undefined) return { cell, from, to };
  const path = ["analysis", ...setting];
  const saved = getIn(model, path) as Varied | undefined;
  if (saved?.cell === undefined) command.error(`error: Name the input to vary with ${flag}.`);
  return { cell: saved.cell, from: from ?? saved.from, to: to ?? saved.to, path };
}

export function warnInWords(open: OpenModel, sentences: readonly string[]): void {
  open.warn(sentences.map((message) => ({ code: "sensitivity", message, remedy: "" })));
}

export function errorText(failure: Diagnostic | undefined): string | null {
  return failure ? describe(failure) : null;
}

/** To enough digits that neighbouring values differ. */
export function inputText({ display }: OpenModel, value: number): string {
  return formatNumber(value, display, 6);
}
