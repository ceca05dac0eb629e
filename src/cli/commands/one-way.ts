import type { Command } from "commander";
import { strategyLabel } from "../../analysis/format";
import type { OneWayChoice } from "../../analysis/sensitivity/grids";
import {
  failuresInWords,
  formatMeasure,
  isSimulated,
  measureName,
  NOISE_NOTE,
} from "../../analysis/sensitivity/words";
import { withModel } from "../model-file";
import { modelCommand, type ModelOptions } from "../options";
import { printJson, printSections, table } from "../output";
import {
  choiceOf,
  comparatorOption,
  inputText,
  measureOption,
  pointsOption,
  warnInWords,
  withVaried,
} from "../sensitivity";

type Options = ModelOptions & OneWayChoice;

export function register(program: Command): void {
  withVaried(modelCommand(program, "one-way", "compute the results over a range of one input"))
    .addOption(pointsOption())
    .addOption(measureOption())
    .addOption(comparatorOption())
    .action((file: string, options: Options, command: Command) =>
      withModel(file, options, async (open) => {
        const { display } = open;
        const result = await open.result("oneWay", {
          ...choiceOf(open, command, "--cell", options, ["one_way"]),
          points: options.points,
          comparator: options.comparator,
          measure: options.measure,
        });
        const { input, points, strategies, comparator, measure, failures } = result;
        if (failures) warnInWords(open, [failuresInWords(failures, [input], display)]);
        if (options.json) {
          return printJson({
            cell: input.name,
            base: input.base,
            comparator,
            points: points.map((point, at) => ({
              value: input.values[at],
              ...(point ?? { best: null, strategies: null }),
            })),
            warnings: open.warnings,
          });
        }
        const label = (name: string): string => strategyLabel(display, name);
        const others = [...strategies.keys()].filter((s) => strategies[s] !== comparator);
        const rows = points.map((point, at) => [
          inputText(open, input.values[at]),
          ...others.map((s) =>
            formatMeasure(point && point.strategies[s].increment, measure, display),
          ),
          point ? label(point.best) : "",
        ]);
        const headings = [input.name, ...others.map((s) => label(strategies[s])), "Best"];
        printSections(
          [`${measureName(measure, display)} against ${label(comparator)}`],
          table(headings, rows, [headings.length - 1]),
          isSimulated(result) ? [NOISE_NOTE] : [],
        );
      }),
    );
}
