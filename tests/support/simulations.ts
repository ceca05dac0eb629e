import { localPool } from "../../src/engine/pool";
import { compiled } from "./models";

export const DEATH = { first: 10, actions: [{ end: "patient" }] };

/** A model whose simulation is `sim`. Unless it says otherwise, 100 patients die at 10 years. */
export function simulated(
  simulation: object,
  { cells = {}, ...others }: { cells?: object; [key: string]: unknown } = {},
) {
  const whole = { patients: 100, events: { death: DEATH }, outcomes: {}, ...simulation };
  return compiled({ ...others, cells: { ...cells, sim: { simulation: whole } } });
}

/** What a query is given. */
export function workOn(model) {
  return { ...model, pool: localPool(), signal: new AbortController().signal, report() {} };
}
