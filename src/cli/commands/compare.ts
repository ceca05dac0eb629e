import type { Command } from "commander";
import type { Comparisons, PerLifeYear } from "../../analysis/comparisons";
import {
  type Display,
  formatEffect,
  formatPerEffect,
  moneyColumn,
  strategyLabel,
} from "../../analysis/format";
import type { Increment } from "../../analysis/increment";
import { describeIcer } from "../../analysis/pairwise";
import { withModel } from "../model-file";
import { modelCommand, type ModelOptions } from "../options";
import { printJson, printSections, table } from "../output";
import { choosePair, type PairOptions } from "../pair";
import { effectHeading, peopleLine } from "../result-tables";
import { comparatorOption } from "../sensitivity";

function benefitLines(
  { strategies, nhb, wtp }: Comparisons,
  years: PerLifeYear | null,
  display: Display,
): string[] {
  const benefit = moneyColumn(
    strategies.map(({ nmb }) => nmb),
    display,
  );
  return [
    `At ${formatPerEffect(wtp, display)}`,
    ...table(
      ["Strategy", "Net monetary benefit", "Net health benefit", ...(years ? ["Life years"] : [])],
      strategies.map(({ name, nmb }, at) => [
        strategyLabel(display, name),
        benefit(nmb),
        formatEffect(nhb[at], display),
        ...(years ? [formatEffect(years.strategies[at].lifeYears, display)] : []),
      ]),
    ),
  ];
}

function pairLines(
  { pairwise }: Comparisons,
  years: PerLifeYear | null,
  display: Display,
): string[] {
  if (pairwise.length === 0) return [];
  const [cost, benefit] = (["cost", "nmb"] as const).map((key) =>
    moneyColumn(
      pairwise.map((pair) => pair[key]),
      display,
    ),
  );
  const perLifeYear = (name: string): string[] => {
    const step = years?.strategies.find((one) => one.name === name)?.perLifeYear;
    return step ? [describeIcer(step, { ...display, effectUnit: "life year" })] : [];
  };
  return table(
    [
      `Against ${strategyLabel(display, pairwise[0].comparator)}`,
      "Incr. cost",
      `Incr. ${effectHeading(display)}`,
      "ICER",
      ...(years ? ["Per life year"] : []),
      "Incr. net benefit",
    ],
    pairwise.map((pair) => [
      strategyLabel(display, pair.name),
      cost(pair.cost),
      formatEffect(pair.effect, display),
      describeIcer(pair, display),
      ...perLifeYear(pair.name),
      benefit(pair.nmb),
    ]),
  );
}

function compare(file: string, options: ModelOptions & PairOptions): Promise<void> {
  return withModel(file, options, async (open) => {
    const { display, result, warnings } = open;
    choosePair(open, options);
    const base = await result("comparisons", {});
    const years = await result("perLifeYear", {});
    const thresholds = await result("namedVerdicts", {});
    if (options.json) {
      const yearsOf = (name: string): PerLifeYear["strategies"][number] | undefined =>
        years?.strategies.find((one) => one.name === name);
      return printJson({
        wtp: base.wtp,
        strategies: base.strategies.map(({ name, cost, effect, nmb }, at) => ({
          ...{ name, cost, effect, nmb, nhb: base.nhb[at] },
          life_years: yearsOf(name)?.lifeYears ?? null,
        })),
        pairwise: base.pairwise.map(
          ({ name, comparator, cost, effect, icer, quadrant, nmb, nhb }) => ({
            ...{ name, comparator, cost, effect, icer, quadrant, nmb, nhb },
            in_life_years: inLifeYears(yearsOf(name)?.perLifeYear),
          }),
        ),
        thresholds,
        warnings,
      });
    }
    printSections(
      [...benefitLines(base, years, display), ...peopleLine(base.people, display)],
      pairLines(base, years, display),
      years ? [] : ["For the cost per life year, give the model an analysis.life_years formula."],
      thresholds.map(({ label, headline }) => `${label}: ${headline}.`),
    );
  });
}

function inLifeYears(step: Increment | null | undefined): object | null {
  return step ? { effect: step.effect, icer: step.icer, quadrant: step.quadrant } : null;
}

export function register(program: Command): void {
  modelCommand(program, "compare", "give pairwise results, cost per life year and other thresholds")
    .addOption(comparatorOption())
    .action(compare);
}
