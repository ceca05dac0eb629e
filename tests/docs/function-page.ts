import { FUNCTION_HELP, FUNCTIONS } from "../../src/formula/registry";
import type { FunctionHelp } from "../../src/formula/function-help";

const INTRODUCTION = `# Functions

Names ignore letter case. An argument in square brackets may be left out. Distributions and curves
take their arguments by name, as in \`BETA(mean=0.2, se=0.05)\`.

The examples assume a horizon of 10 yearly cycles, and a table \`life\` whose column \`age\` is 50, 60,
70 and whose column \`q\` is 0.01, 0.02, 0.04. A distribution's example gives its base case, and a
simulation's its mean over patients.

<!-- Written from src/formula/registry.ts by: npx vitest run tests/docs --update -->`;

function rowOf({ name, forms, summary, example }: FunctionHelp): string {
  const calls = forms.map((form) => `\`${name}(${form.join(", ")})\``).join("<br>");
  const aliases = FUNCTIONS.get(name)?.aliases?.map((alias) => `\`${alias}\``);
  const also = aliases ? ` Also ${aliases.join(", ")}.` : "";
  return `| ${calls} | ${summary}${also} | \`${example.formula}\` is ${Number(example.value.toPrecision(6))} |`;
}

/** The manual's page of functions. */
export function functionPage(): string {
  const groups = [...new Set(FUNCTION_HELP.map(({ group }) => group))].map((group) => {
    const rows = FUNCTION_HELP.filter((help) => help.group === group).map(rowOf);
    return [
      `## ${group}`,
      "",
      "| Function | Meaning | Example |",
      "| --- | --- | --- |",
      ...rows,
    ].join("\n");
  });
  return `${[INTRODUCTION, ...groups].join("\n\n")}\n`;
}
