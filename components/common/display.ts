import type { Display } from "../../src/analysis/format";
import { findName } from "../../src/formula/names";
import { parseFormula } from "../../src/formula/parse";
import type { Model } from "../../src/model/types";

/** The unit of effect is that of the cell that the decision names. */
export function displayOf({ currency, locale, strategies, decision, cells }: Model): Display {
  const { expression } = parseFormula(decision?.effect ?? "");
  const name = expression?.type === "reference" && findName(expression.cell.name, cells.keys());
  const effectUnit = name ? cells.get(name)?.unit : undefined;
  return { currency, locale, effectUnit, labels: strategies };
}
