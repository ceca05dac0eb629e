import { parseFormula } from "./parse";

/** Whether a function reads `a = b` as a label and its value. The parser decides. */
export function takesLabels(callee: string): boolean {
  const { expression } = parseFormula(`${callee}(a=1)`);
  return expression?.type === "call" && expression.args[0].label !== undefined;
}
