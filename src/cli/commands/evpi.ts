import type { Command } from "commander";
import { formatMoney, formatPercent, strategyLabel } from "../../analysis/format";
import { informationOf, scaled } from "../information";
import { withModel } from "../model-file";
import { modelCommand, type ModelOptions } from "../options";
import { printJson, printSections, table } from "../output";

/** About this many thresholds are tabled; JSON has them all. */
const ROWS = 20;

export function register(program: Command): void {
  modelCommand(
    program,
    "evpi",
    "give acceptability, expected loss and EVPI over thresholds",
  ).action((file: string, options: ModelOptions) =>
    withModel(file, options, async (open) => {
      const { display } = open;
      const { curves, wtp: own, scale } = await informationOf(open);
      const thresholds = curves.thresholds.map((wtp, at) => {
        const strategies = curves.strategies.map(({ name, probability, expectedLoss }) => ({
          name,
          probability_best: probability[at],
          expected_loss: expectedLoss[at],
        }));
        const evpi = curves.evpi[at];
        return {
          wtp,
          best: curves.frontier[at].name,
          evpi,
          ...scaled(evpi, scale),
          strategies,
        };
      });
      if (options.json) return printJson({ wtp: own, thresholds, warnings: open.warnings });

      const top = curves.thresholds.at(-1) ?? 0;
      const isTabled = (wtp: number): boolean =>
        wtp === own || Math.abs(Math.round((ROWS * wtp) / top) - (ROWS * wtp) / top) < 1e-12;
      const everyone = scale.population === null ? [] : ["Population"];
      const rows = thresholds
        .filter(({ wtp }) => isTabled(wtp))
        .map((row) => [
          formatMoney(row.wtp, display),
          strategyLabel(display, row.best),
          ...row.strategies.map((one) => formatPercent(one.probability_best, display, 1)),
          formatMoney(row.per_person, display),
          ...everyone.map(() => formatMoney(row.population, display)),
        ]);
      const names = curves.strategies.map(({ name }) => strategyLabel(display, name));
      printSections(
        ["The chance that each strategy is best, and the value of perfect information"],
        table(
          ["Threshold", "Best on average", ...names, "EVPI per person", ...everyone],
          rows,
          [1],
        ),
      );
    }),
  );
}
