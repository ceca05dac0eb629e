import type { Command } from "commander";
import { withModel } from "../model-file";
import { modelCommand, type ModelOptions } from "../options";
import { type OutputOptions, printRun } from "../run-output";

export function register(program: Command): void {
  modelCommand(program, "run", "compute the base case and the PSA")
    .option("--draws-out <file.csv>", "write each valid draw's inputs and results")
    .action((file: string, options: ModelOptions & OutputOptions) =>
      withModel(file, options, (open) => printRun(open, options)),
    );
}
