import { findName } from "../../src/formula/names";
import { kindOf } from "../../src/model/cell";
import { setIn } from "../../src/model/edit";
import type { Model } from "../../src/model/types";
import type { Workbench } from "./workbench";

export function scenarioLabel({ scenarios }: Model, name: string): string {
  return scenarios.get(name)?.label || name;
}

/** Whether the active scenario replaces what a cell computes. */
export function isOverridden({ model, scenario }: Workbench, name: string): boolean {
  const cells = scenario === undefined ? undefined : model.scenarios.get(scenario)?.cells;
  return findName(name, cells?.keys() ?? []) !== undefined;
}

/** Gives a scenario its own copy of some cells, so that editing them leaves the base case alone. */
export function override(workbench: Workbench, scenario: string, names: readonly string[]): void {
  workbench.edit((model) =>
    names.reduce((edited, name) => {
      const cell = model.cells.get(name)!;
      const kind = kindOf(cell);
      return setIn(edited, ["scenarios", scenario, "cells", name], { [kind]: cell[kind] });
    }, model),
  );
}

export function removeOverride(
  workbench: Workbench,
  scenario: string,
  names: readonly string[],
): void {
  const remove = (model: Model, name: string): Model =>
    setIn(model, ["scenarios", scenario, "cells", name], undefined);
  workbench.edit((model) => names.reduce(remove, model));
}
