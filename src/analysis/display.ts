import type { Display } from "./format";
import { findName } from "../formula/names";
import { parseFormula } from "../formula/parse";
import type { Model } from "../model/types";

/** The unit of effect is that of the cell that the decision names. */
export function displayOf({ currency, locale, strategies, decision, cells }: Model): Display {
  const { expression } = parseFormula(decision?.effect ?? "");
  const name = expression?.type === "reference" && findName(expression.cell.name, cells.keys());
  const effectUnit = name ? cells.get(name)?.unit : undefined;
  return { currency, locale, effectUnit, labels: strategies };
}
