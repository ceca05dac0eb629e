import type { Command } from "commander";
import type { Check } from "../../analysis/checks/checks";
import { gravestFirst, STATUS_WORDS, summaryOf } from "../../analysis/checks/finding";
import { nodePool } from "../../engine/node-pool";
import { LiveModel } from "../../graph/live-model";
import { withRunOptions } from "../../model/run-options";
import { readModelFile, withModelText } from "../model-file";
import { modelCommand, type ModelOptions } from "../options";
import { printJson, printSections } from "../output";
import { inFile } from "../reported";

const INDENT = " ".repeat(6);

function wrapped(text: string): string[] {
  return (text.match(/\S.{0,90}(?=\s|$)|\S+/g) ?? []).map((line) => INDENT + line);
}

function print(checks: readonly Check[], { json }: ModelOptions): void {
  if (checks.some(({ status }) => status === "fail")) process.exitCode = 1;
  if (json)
    return printJson({
      checks: checks.map(({ name, status, detail, cells }) => ({ name, status, detail, cells })),
    });
  const lines = gravestFirst(checks).flatMap(({ status, title, detail }) => [
    STATUS_WORDS[status].toUpperCase().padEnd(INDENT.length) + title,
    ...wrapped(detail),
  ]);
  printSections(lines, [`${summaryOf(checks)}.`]);
}

async function check(file: string, options: ModelOptions): Promise<void> {
  const read = await readModelFile(file);
  const model = await inFile(file, () => withRunOptions(read.original, options));
  const parameters = { inScenario: options.scenario !== undefined };
  let opened = false;
  try {
    await withModelText(
      { file, ...read },
      options,
      nodePool(options.threads),
      async ({ result }) => {
        opened = true;
        print(await result("checks", parameters), options);
      },
    );
  } finally {
    // A model with errors is refused, as by every command, but still gets its list of checks.
    if (!opened) {
      const live = new LiveModel(nodePool(options.threads));
      live.setModel(model);
      print(await live.result("checks", parameters).finally(() => live.dispose()), options);
    }
  }
}

export function register(program: Command): void {
  modelCommand(
    program,
    "check",
    "verify the model as a reviewer would; exits 1 if a check fails",
  ).action(check);
}
