import {
  capitalised,
  type Display,
  effectUnits,
  formatEffect,
  formatList,
  formatMoney,
  formatNumber,
  formatPerEffect,
  moneyDecimals,
  strategyLabel,
} from "../../../analysis/format";
import { type RankedStrategy, rankStrategies } from "../../../analysis/frontier";
import { type Increment, incrementOf } from "../../../analysis/increment";
import { describeIcer } from "../../../analysis/pairwise";
import { pairOf } from "../../../analysis/result-settings";
import { frontierChart } from "../../../charts/frontier";
import { absent, code, type Content, numeric, paragraph, small, table } from "../markup";
import { attempt, type Reporting, strategyName } from "../reporting";
import { baseNoise } from "./simulation";

/** A bare amount only for a price paid for a gain. Anything else says what it is. */
export function icerText(increment: Increment, display: Display): string {
  if (increment.quadrant === "dearer_better") return formatMoney(increment.icer, display);
  return capitalised(describeIcer(increment, display));
}

export function incrementTitles(display: Display): string[] {
  return ["Incr. cost", `Incr. ${effectUnits(display)}`, "ICER", "Incr. net benefit"];
}

export function incrementTexts(increment: Increment, display: Display): string[] {
  const { cost, effect, nmb } = increment;
  const money = (value: number): string => formatMoney(value, display);
  return [money(cost), formatEffect(effect, display), icerText(increment, display), money(nmb)];
}

/** "1,000 people", where the model says that its totals are for other than one. */
export async function peopleIn(report: Reporting): Promise<string | undefined> {
  const people = (await report.result("base", {}).catch(() => undefined))?.people ?? 1;
  return people === 1 ? undefined : `${formatNumber(people, report.display)} people`;
}

type MoneyKey = "cost" | "incrementalCost" | "icer" | "nmb";

/** A row's amount, with the decimals that its column shares. */
function amountOf(
  row: RankedStrategy,
  key: MoneyKey,
  all: readonly RankedStrategy[],
  display: Display,
): string {
  return formatMoney(row[key], display, moneyDecimals(all.map((other) => other[key])));
}

function stepOf(row: RankedStrategy, all: readonly RankedStrategy[], display: Display): Content[] {
  if (row.status !== "frontier") {
    const by = formatList(row.dominatedBy.map((name) => strategyLabel(display, name)));
    return [
      "",
      "",
      [row.status === "dominated" ? "Dominated" : "Extendedly dominated", small(`by ${by}`)],
    ];
  }
  if (row.versus === null) return ["", "", ""];
  return [
    amountOf(row, "incrementalCost", all, display),
    formatEffect(row.incrementalEffect, display),
    amountOf(row, "icer", all, display),
  ];
}

/** A pair is set against its comparator. More are analysed fully incrementally, cheapest first. */
export async function rankedTable(
  report: Reporting,
  title: string,
  ranked: readonly RankedStrategy[],
  wtp: number | null,
): Promise<Content> {
  const { display } = report;
  const several = ranked.length > 1;
  const base = ranked.length === 2 ? ranked[pairOf(report.model).comparator] : undefined;
  const ordered = base
    ? [base, ...ranked.filter((row) => row !== base)]
    : ranked.toSorted((a, b) => a.cost - b.cost);
  const steps = (row: RankedStrategy): Content[] => {
    if (!base) return several ? stepOf(row, ranked, display) : [];
    return row === base
      ? ["", "", ""]
      : incrementTexts(incrementOf(row, base, 0), display).slice(0, 3);
  };
  const people = await peopleIn(report);
  const titles = [
    "Cost",
    capitalised(effectUnits(display)),
    ...(several ? incrementTitles(display).slice(0, 3) : []),
    ...(wtp === null ? [] : ["Net benefit"]),
  ];
  return table({
    title,
    head: ["Strategy", ...numeric(...titles)],
    rows: ordered.map((row) => [
      strategyName(report, row.name),
      amountOf(row, "cost", ranked, display),
      formatEffect(row.effect, display),
      ...steps(row),
      ...(wtp === null ? [] : [amountOf(row, "nmb", ranked, display)]),
    ]),
    note: [
      people && `Totals for ${people}. `,
      ranked.length > 2 && `Increments are over the next cheaper strategy on the frontier. `,
      wtp !== null && `Net benefit is at ${formatPerEffect(wtp, display)}.`,
    ],
  });
}

export async function totalsTable(report: Reporting, title: string): Promise<Content> {
  const { strategies, wtp } = await report.result("baseResults", {});
  return rankedTable(report, title, rankStrategies(strategies, wtp ?? 0), wtp);
}

async function comparisons(report: Reporting): Promise<Content> {
  const { display, strategies, model } = report;
  const { pairwise, strategies: ranked } = await report.result("comparisons", {});
  return [
    table({
      title: `Against ${strategyLabel(display, strategies[pairOf(model).comparator])}`,
      head: ["Strategy", ...numeric(...incrementTitles(display), "Incr. net health benefit")],
      rows: pairwise.map((row) => [
        strategyName(report, row.name),
        ...incrementTexts(row, display),
        formatEffect(row.nhb, display),
      ]),
    }),
    strategies.length > 2 &&
      report.figure("The efficiency frontier", (options) =>
        frontierChart(ranked, display, options),
      ),
  ];
}

async function lifeYears(report: Reporting): Promise<Content> {
  const { display } = report;
  const years = await report.result("perLifeYear", {});
  const stated = report.model.analysis?.life_years;
  const inYears = { ...display, effectUnit: "life year" };
  return (
    years &&
    table({
      title: "Cost per life year",
      head: ["Strategy", ...numeric("Life years", "Incr. life years", "Cost per life year")],
      rows: years.strategies.map(({ name, lifeYears, perLifeYear: step }) => [
        strategyName(report, name),
        formatEffect(lifeYears, display),
        step && formatEffect(step.effect, display),
        step && icerText(step, inYears),
      ]),
      note: [
        stated ? ["Life years are ", code(stated)] : "Life years are the totals under Breakdowns",
        ". Increments are over the comparator.",
      ],
    })
  );
}

async function otherThresholds({ result, display }: Reporting): Promise<Content> {
  const verdicts = await result("namedVerdicts", {});
  return (
    verdicts.length > 0 &&
    table({
      title: "Other thresholds",
      head: ["Threshold", ...numeric("Amount"), "Verdict"],
      rows: verdicts.map(({ label, wtp, headline }) => [
        label,
        formatMoney(wtp, display),
        headline,
      ]),
    })
  );
}

export async function baseCase(report: Reporting): Promise<Content> {
  const { strategies, verdict } = await report.result("baseResults", {});
  if (strategies.length === 0)
    return absent("The model needs strategies, a cost and an effect to have a base case.");
  return [
    paragraph(verdict),
    await totalsTable(report, "Results with every input at its base value"),
    await attempt("The Monte Carlo error", () => baseNoise(report)),
    strategies.length > 1 && [
      await attempt("The comparisons", () => comparisons(report)),
      await attempt("The cost per life year", () => lifeYears(report)),
      await attempt("The verdicts at other thresholds", () => otherThresholds(report)),
    ],
  ];
}
