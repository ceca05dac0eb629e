import { setIn } from "./edit";
import { applyScenario, withFormula } from "./scenario";
import type { Formula, Model } from "./types";

/** Changes to a model that hold for one run. */
export interface RunOptions {
  readonly scenario?: string;
  /** Cells and the formulas that replace them, after the scenario. */
  readonly set?: Iterable<readonly [string, Formula]>;
  readonly wtp?: Formula | number;
  readonly draws?: number;
  readonly seed?: number;
}

export function withRunOptions(
  original: Model,
  { scenario, set = [], wtp, draws, seed }: RunOptions,
): Model {
  let model = scenario === undefined ? original : applyScenario(original, scenario);
  for (const [name, formula] of set) model = withFormula(model, name, formula);
  if (wtp !== undefined) model = { ...model, decision: { ...model.decision, wtp: String(wtp) } };
  if (draws !== undefined) model = setIn(model, ["psa", "draws"], draws);
  if (seed !== undefined) model = setIn(model, ["psa", "seed"], seed);
  return model;
}
