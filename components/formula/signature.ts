import { bareArgument } from "../../src/formula/arguments";
import type { FunctionHelp } from "../../src/formula/function-help";
import { fold } from "../../src/formula/names";
import { FUNCTION_HELP } from "../../src/formula/registry";
import { tokenize } from "../../src/formula/tokens";

/** The call that the cursor is inside. */
export interface OpenCall {
  readonly help: FunctionHelp;
  /** From 0. */
  readonly argument: number;
  /** The `name=` of each argument so far, folded; undefined where it has none. */
  readonly labels: readonly (string | undefined)[];
}

/** `before` is the text up to the cursor, so it is never a whole formula. */
export function openCall(before: string): OpenCall | undefined {
  const tokens = tokenize(before);
  const open: { name: string; labels: (string | undefined)[] }[] = [];
  let name = "";
  tokens.forEach(({ type, value }, index) => {
    const labels = open.at(-1)?.labels;
    const symbol = type === "symbol" || type === "unknown" ? value : undefined;
    if (symbol === "(") open.push({ name: name.toUpperCase(), labels: [undefined] });
    else if (symbol === ")") open.pop();
    else if (symbol === ";" || (symbol === "," && !isDecimalComma(index))) labels?.push(undefined);
    else if (symbol === "=" && labels && name) labels[labels.length - 1] = fold(name);
    name = type === "name" || symbol === "." ? name + value : "";
  });
  for (const { name, labels } of open.reverse()) {
    const help = FUNCTION_HELP.find((candidate) => candidate.name === name);
    if (help) return { help, argument: labels.length - 1, labels };
  }
  return undefined;

  function isDecimalComma(index: number): boolean {
    return before.includes(";") && tokens[index - 1]?.type === "number";
  }
}

/** The ways to call the function that agree with the names typed so far. */
export function fittingForms({ help, labels }: OpenCall): readonly (readonly string[])[] {
  if (!help.named) return help.forms;
  const fitting = help.forms.filter((form) =>
    labels.every((label) => label === undefined || form.map(bareArgument).includes(label)),
  );
  return fitting.length > 0 ? fitting : help.forms;
}
