// Reaching a limit by doing the work takes seconds. So once a model proves large, its cost is
// forecast: nothing is computed, and strategies that repeat one another's formulas are only counted.
import { countOf, spaceOf } from "../cells/dimensions/space";
import type { Lowered, Lowerer } from "../cells/kind";
import { LIMITS } from "../diagnostics/limits";
import type { Builder } from "../ir/builder";
import { isImplicit, isTransient, type Node, sizeOf } from "../ir/node";
import { formulasOf } from "../model/cell";
import type { Model } from "../model/types";
import { Budget, type Cost, type Overrun } from "./budget";
import { compileCell, type CompiledCell } from "./compile-cell";
import { type Definition, definitionsOf, SETTINGS } from "./definitions";
import { needsOf } from "./loops";

/** Up to this many terms, every strategy is lowered. */
const EXACT_TERMS = 30_000;
/** Few formulas take more terms than this. */
const TERMS_A_FORMULA = 50;

/** The cell at which the model is sure to pass a limit, if there is one. */
export function forecastOverrun(model: Model, pressing: keyof Cost): Overrun | undefined {
  const space = spaceOf(model);
  const formulas = [...model.cells.values()].flatMap((cell) => formulasOf(cell)).length;
  if (pressing === "terms" && formulas * countOf(space) * TERMS_A_FORMULA < LIMITS.terms)
    return undefined;

  const [budget, compiled, seen] = [new Budget(), new Map<string, CompiledCell>(), new Set<Node>()];
  // As in the real work, a cell's numbers are charged after all its terms.
  let owed = 0;
  let charge: Builder["charge"];
  const settle = (): void => charge?.(0, owed);
  function counting({ key, kind, needs }: Definition): Lowerer<unknown> {
    // The cells of a loop read one another's every strategy.
    if (needs || key === SETTINGS.horizon || key === SETTINGS.cycleLength) return kind;
    let latest: (Cost & { lowered: Lowered }) | undefined;
    let [passes, isRepeating] = [0, true];
    return {
      ...kind,
      lower(content, lowering, cell) {
        const { builder, fields } = lowering;
        ({ charge } = builder);
        if (latest && passes++ > 0 && isRepeating && budget.total.terms > EXACT_TERMS) {
          builder.charge?.(latest.terms, 0);
          owed += latest.numbers;
          return latest.lowered;
        }
        const [termsBefore, fieldsBefore] = [budget.total.terms, fields.size];
        const lowered = kind.lower(content, lowering, cell);
        const terms = budget.total.terms - termsBefore;
        if (latest && (terms !== latest.terms || fields.size !== fieldsBefore)) isRepeating = false;
        // Strategies may share any value but a trace.
        let numbers = 0;
        for (const node of [...lowered.checks, ...(lowered.kept ?? [])]) {
          if (seen.has(node) || isTransient(node) || isImplicit(node)) continue;
          seen.add(node);
          owed += sizeOf(node);
          if (node.op === "carry") numbers += sizeOf(node);
        }
        latest = { terms, numbers, lowered: { ...lowered, checks: [], kept: [] } };
        return latest.lowered;
      },
    };
  }

  for (const definition of definitionsOf(model)) {
    const reads = needsOf(definition).map((key) => compiled.get(key) as CompiledCell);
    const counted = { ...definition, kind: counting(definition) };
    compiled.set(
      definition.key,
      compileCell(counted, reads, space, () => [], budget, { onLowered: settle }),
    );
    if (budget.overrun) break;
    owed = 0;
  }
  return budget.overrun;
}
