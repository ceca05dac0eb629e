import type { Command } from "commander";
import { strategyLabel } from "../../analysis/format";
import { thresholdInWords, thresholdWarnings } from "../../analysis/sensitivity/words";
import type { Varied } from "../../model/analysis";
import { withModel } from "../model-file";
import { modelCommand, type ModelOptions } from "../options";
import { printJson, printSections, table } from "../output";
import { choiceOf, errorText, inputText, warnInWords, withVaried } from "../sensitivity";

export function register(program: Command): void {
  withVaried(
    modelCommand(program, "threshold", "find the values of an input at which the decision changes"),
  ).action((file: string, options: ModelOptions & Varied, command: Command) =>
    withModel(file, options, async (open) => {
      const choice = choiceOf(open, command, "--cell", options, ["threshold_search"]);
      const search = await open.result("thresholdSearch", choice);
      const { input, from, to, thresholds, stretches } = search;
      const summary = thresholdInWords(search, open.display);
      warnInWords(open, thresholdWarnings(search, open.display));
      if (options.json) {
        return printJson({
          cell: input.name,
          base: input.base,
          from,
          to,
          thresholds,
          ranges: stretches.map(({ failure, ...range }) => ({
            ...range,
            error: errorText(failure),
          })),
          summary,
          warnings: open.warnings,
        });
      }
      const rows = stretches.map((stretch) => [
        stretch.best === null ? "Error" : strategyLabel(open.display, stretch.best),
        inputText(open, stretch.from),
        inputText(open, stretch.to),
      ]);
      printSections([summary], table(["Best", `${input.name} from`, "to"], rows));
    }),
  );
}
