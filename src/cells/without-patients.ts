import type { Path } from "../diagnostics/diagnostic";
import { setIn } from "../model/edit";
import { holdsRows } from "../model/fit";
import { cellsWithPatients, withoutUnreadSteps } from "../model/fit-edits";
import { versionsOf } from "../model/parts";
import type { Model } from "../model/types";
import { withEstimates } from "./fit-summary";
import { trialOf } from "./fit-trial";

/** Every fit, in scenarios too, with estimates in place of patients. Throws if one has a fault. */
export function withoutPatients(model: Model): Model {
  let copy = model;
  for (const name of cellsWithPatients(model)) {
    for (const { path, cell } of versionsOf(model, name)) {
      if (!cell.fit || !holdsRows(cell.fit)) continue;
      const place: Path = [...path, "fit"];
      const estimated = withEstimates(cell.fit, trialOf(cell.fit, place));
      copy = setIn(copy, place, withoutUnreadSteps(model, name, estimated));
    }
  }
  return copy;
}
