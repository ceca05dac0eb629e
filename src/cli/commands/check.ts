import type { Command } from "commander";
import { gravestFirst, STATUS_WORDS, summaryOf } from "../../analysis/checks/finding";
import { withModel } from "../model-file";
import { modelCommand, type ModelOptions } from "../options";
import { printJson, printSections } from "../output";

const INDENT = " ".repeat(6);

function wrapped(text: string): string[] {
  return (text.match(/\S.{0,90}(?=\s|$)|\S+/g) ?? []).map((line) => INDENT + line);
}

function check(file: string, options: ModelOptions): Promise<void> {
  return withModel(file, options, async ({ result, warnings }) => {
    const checks = await result("checks", { inScenario: options.scenario !== undefined });
    if (checks.some(({ status }) => status === "fail")) process.exitCode = 1;
    if (options.json) {
      return printJson({
        checks: checks.map(({ name, status, detail, cells }) => ({ name, status, detail, cells })),
        warnings,
      });
    }
    const lines = gravestFirst(checks).flatMap(({ status, title, detail }) => [
      STATUS_WORDS[status].toUpperCase().padEnd(INDENT.length) + title,
      ...wrapped(detail),
    ]);
    printSections(lines, [`${summaryOf(checks)}.`]);
  });
}

export function register(program: Command): void {
  modelCommand(
    program,
    "check",
    "verify the model as a reviewer would; exits 1 if a check fails",
  ).action(check);
}
