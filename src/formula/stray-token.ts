import type { Diagnostic } from "../diagnostics/diagnostic";
import type { Token } from "./tokens";

export const NAMES_NOT_ADDRESSES =
  "Qalyx has no sheets or addresses: every cell has a name. Add a cell for this value and write its name here.";

const ADDRESS =
  /(?:'[^']+'|[\p{L}\d_]+)![$\w:]*|\$?[A-Z]{1,3}\$?\d+:\$?[A-Z]{1,3}\$?\d+|\$?[A-Z]{1,3}\$\d+|\$[A-Z]{1,3}\d+/giu;

const REMEDIES = new Map([
  [";", "Separate arguments with commas."],
  ["'", 'Put text in double quotes, as in "weibull".'],
  ["!", "For 'not equal' write <>."],
  ["{", "Put a list of values in a table cell."],
]);

/** Explains the first character that no formula can hold, which is often a habit from Excel. */
export function strayToken(formula: string, tokens: readonly Token[]): Diagnostic | undefined {
  const token = tokens.find(({ type }) => type === "unknown" || type === "open-text");
  if (!token) return undefined;
  const span = { from: token.from, to: token.to };
  if (token.type === "open-text") {
    return {
      code: "syntax",
      span,
      message: "This text has no closing quote.",
      remedy: 'Add a " at its end.',
    };
  }
  const start = Math.max(0, token.from - 64);
  for (const match of formula.slice(start, token.to + 64).matchAll(ADDRESS)) {
    const from = start + match.index;
    const to = from + match[0].length;
    if (from <= token.from && token.from < to && formula[to] !== "=") {
      const message = `${match[0]} is a spreadsheet address.`;
      return { code: "cell-address", span: { from, to }, message, remedy: NAMES_NOT_ADDRESSES };
    }
  }
  const remedy = /\p{Sc}/u.test(token.value)
    ? "Write the amount alone; the model's currency is set once."
    : (REMEDIES.get(token.value) ?? "Remove it, or put it inside quotes if it is text.");
  return { code: "syntax", span, message: `"${token.value}" cannot be used in a formula.`, remedy };
}
