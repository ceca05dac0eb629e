import type { Command } from "commander";
import { formatNumber, strategyLabel } from "../../analysis/format";
import { failuresInWords, leadsInWords } from "../../analysis/sensitivity/words";
import { withModel } from "../model-file";
import { modelCommand, type ModelOptions } from "../options";
import { printJson, printSections, table } from "../output";
import { choiceOf, inputText, pointsOption, warnInWords } from "../sensitivity";

type Options = ModelOptions & { readonly points?: number } & Partial<
    Record<`${"x" | "y"}${"" | "From" | "To"}`, string>
  >;

/** As many as a terminal has room for. */
const POINTS = 11;

export function register(program: Command): void {
  const command = modelCommand(program, "two-way", "map the best strategy over two inputs");
  for (const axis of ["x", "y"]) {
    command
      .option(`--${axis} <name>`, `the input ${axis === "x" ? "across" : "upwards"}`)
      .option(`--${axis}-from <formula>`, "its lowest value")
      .option(`--${axis}-to <formula>`, "its highest value");
  }
  command.addOption(pointsOption()).action((file: string, options: Options) =>
    withModel(file, options, async (open) => {
      const [across, up] = (["x", "y"] as const).map((axis) => {
        const asked = {
          cell: options[axis],
          from: options[`${axis}From`],
          to: options[`${axis}To`],
        };
        return choiceOf(open, command, `--${axis}`, asked, ["two_way", axis]);
      });
      const map = await open.result("twoWay", {
        x: across,
        y: up,
        points: options.points ?? POINTS,
      });
      const { x, y, strategies, best, leads, failures } = map;
      if (failures) warnInWords(open, [failuresInWords(failures, [x, y], open.display)]);
      if (options.json) {
        const [first, second] = [x, y].map(({ name, base, values }) => ({
          cell: name,
          base,
          values,
        }));
        return printJson({ x: first, y: second, best, leads, warnings: open.warnings });
      }
      const rows = best.map((names, row) => [
        inputText(open, y.values[row]),
        ...names.map((name, at) => {
          const mark = !leads ? "" : leads[row][at]?.within_noise ? "?" : " ";
          return name === null ? "error" : `${strategies.indexOf(name) + 1}${mark}`;
        }),
      ]);
      const headings = x.values.map((value) => formatNumber(value, open.display));
      const noise = leadsInWords(map, open.display);
      printSections(
        [`The best strategy, with ${x.name} across`],
        table([y.name, ...headings], rows.reverse(), []),
        strategies.map((name, s) => `${s + 1}: ${strategyLabel(open.display, name)}`),
        noise ? ["?: within patient noise", noise] : [],
      );
    }),
  );
}
