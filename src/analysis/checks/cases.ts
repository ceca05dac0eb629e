import { type Diagnostic, QalyxError } from "../../diagnostics/diagnostic";
import { type CompiledModel, compileModel } from "../../engine/compiled-model";
import { applyScenario } from "../../model/scenario";
import { type Survey, surveyOf, type Work } from "./survey";

/** The base case or a scenario, with its draws surveyed. */
export interface Case extends CompiledModel {
  readonly scenario?: string;
  readonly survey: Survey;
}

/** What the checks look at. */
export interface Cases {
  readonly base: Case;
  /** The base case first. */
  readonly all: readonly Case[];
  /** Why scenarios could not be applied. */
  readonly faults: readonly Diagnostic[];
}

export async function casesOf(
  compiledModel: CompiledModel,
  scenarios: readonly string[],
  work: Work,
  report: (progress: { done: number; total: number }) => void,
): Promise<Cases> {
  const { model, compiled } = compiledModel;
  const all: Case[] = [{ model, compiled, survey: await surveyOf(compiledModel, work) }];
  const faults: Diagnostic[] = [];
  for (const [index, scenario] of scenarios.entries()) {
    report({ done: index + 1, total: scenarios.length + 1 });
    work.signal.throwIfAborted();
    let variant: CompiledModel;
    try {
      variant = compileModel(applyScenario(model, scenario), compiledModel);
    } catch (error) {
      if (!(error instanceof QalyxError)) throw error;
      faults.push(...error.diagnostics);
      continue;
    }
    all.push({ ...variant, scenario, survey: await surveyOf(variant, work) });
  }
  return { base: all[0], all, faults };
}

/** "the base case", or "scenario low_cost". */
export function nameOfCase({ scenario }: Case): string {
  return scenario === undefined ? "the base case" : `scenario ${scenario}`;
}
