import type { Command } from "commander";
import { informationOf } from "../information";
import { thresholdRows, thresholdTables } from "../information-tables";
import { withModel } from "../model-file";
import { modelCommand, type ModelOptions } from "../options";
import { printJson, printSections } from "../output";

export function register(program: Command): void {
  modelCommand(
    program,
    "evpi",
    "give acceptability, expected loss and EVPI over thresholds",
  ).action((file: string, options: ModelOptions) =>
    withModel(file, options, async (open) => {
      const view = await informationOf(open);
      const { wtp, scale } = view;
      if (options.json)
        printJson({ wtp, thresholds: thresholdRows(view, scale), warnings: open.warnings });
      else printSections(...thresholdTables(view, scale, open.display));
    }),
  );
}
