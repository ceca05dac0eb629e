import { canonicalFormula } from "../../src/formula/typed-numbers";
import type { Formula, Model } from "../../src/model/types";
import { choiceDialog } from "../common/dialogs";

/** The canonical spelling of what was typed, or the question that would settle it. */
export function readTyped(text: string, model: Model): ReturnType<typeof canonicalFormula> {
  return canonicalFormula(text.trim(), model.locale ?? navigator.language);
}

/** Resolves with undefined if the user would not say what the text means. */
export async function askTyped(text: string, model: Model): Promise<Formula | undefined> {
  const reading = readTyped(text, model);
  if ("formula" in reading) return reading.formula;
  return choiceDialog({
    title: "Which number do you mean?",
    message: reading.question,
    choices: reading.readings.map(({ label, formula }) => ({
      label,
      detail: `Saved as ${formula}`,
      value: formula,
    })),
  });
}

/** Asks once for each distinct text that is ambiguous, and gives up if one is not answered. */
export async function askTypedAll(
  texts: readonly string[],
  model: Model,
): Promise<ReadonlyMap<string, Formula> | undefined> {
  const formulas = new Map<string, Formula>();
  for (const text of new Set(texts)) {
    const formula = await askTyped(text, model);
    if (formula === undefined) return undefined;
    formulas.set(text, formula);
  }
  return formulas;
}
