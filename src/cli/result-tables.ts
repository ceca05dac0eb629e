import type { CellValue } from "../analysis/base-case";
import {
  type Display,
  effectUnits,
  formatEffect,
  formatMoney,
  formatNumber,
  formatPercent,
  moneyColumn,
  strategyLabel,
} from "../analysis/format";
import { incrementOf } from "../analysis/increment";
import { describeIcer } from "../analysis/pairwise";
import type { BaseResults, PsaResults } from "../analysis/run-results";
import type { Summary } from "../stats/summary";
import { table } from "./output";

type Format = (value: number, display: Display) => string;

const STATUS = {
  frontier: "on the frontier",
  dominated: "dominated",
  extendedly_dominated: "extendedly dominated",
};

function shown(value: number | null | undefined, format: Format, display: Display): string {
  return value === null || value === undefined ? "–" : format(value, display);
}

export function effectHeading(display: Display): string {
  return display.effectUnit ? effectUnits(display) : "Effect";
}

export function peopleLine(people: number, display: Display): string[] {
  return people === 1 ? [] : [`Amounts are totals for ${formatNumber(people, display)} people.`];
}

export function baseTable({ strategies }: BaseResults, display: Display): string[] {
  const [costs, icers, benefits] = (["cost", "icer", "nmb"] as const).map((key) =>
    moneyColumn(
      strategies.map((row) => row[key]),
      display,
    ),
  );
  const rows = strategies.map(({ name, cost, effect, icer, nmb, status, versus }) => [
    strategyLabel(display, name),
    costs(cost),
    formatEffect(effect, display),
    icers(icer),
    benefits(nmb),
    icer !== null && versus !== null
      ? `ICER against ${strategyLabel(display, versus)}`
      : STATUS[status],
  ]);
  return table(
    ["Strategy", "Cost", effectHeading(display), "ICER", "Net benefit", "Status"],
    rows,
    [0, 5],
  );
}

export function cellsTable(cells: ReadonlyMap<string, CellValue>, display: Display): string[] {
  const number = (value: number | null): string =>
    value === null ? "error" : formatNumber(value, display, 7);
  const rows = [...cells].flatMap(([name, value]) =>
    value === null || typeof value === "number"
      ? [[name, number(value)]]
      : [...value].map(([strategy, own]) => [`${name}[${strategy}]`, number(own)]),
  );
  return table(["Cell", "Value"], rows);
}

/** A section for the strategies, then one for each comparison with the first. */
export function psaTables(psa: PsaResults, display: Display): string[][] {
  const spread = (summary: Summary | null, format: Format): string[] => [
    shown(summary?.mean, format, display),
    `${shown(summary?.low, format, display)} to ${shown(summary?.high, format, display)}`,
  ];
  const share = (value: number | null): string =>
    shown(value, (part) => formatPercent(part, display, 1), display);
  const [comparator] = psa.strategies;
  const strategies = table(
    ["Strategy", "Mean cost", "95% interval", effectHeading(display), "95% interval", "Best in"],
    psa.strategies.map(({ name, cost, effect, probability_best }) => [
      strategyLabel(display, name),
      ...spread(cost, formatMoney),
      ...spread(effect, formatEffect),
      share(probability_best),
    ]),
  );
  const comparisons = psa.incremental.map((row) => {
    const means = { name: row.name, cost: row.cost.mean ?? 0, effect: row.effect.mean ?? 0 };
    return [
      ...table(
        [
          `${strategyLabel(display, row.name)} against ${strategyLabel(display, comparator.name)}`,
          "Mean",
          "95% interval",
        ],
        [
          ["Cost", ...spread(row.cost, formatMoney)],
          [effectHeading(display), ...spread(row.effect, formatEffect)],
          ["Net benefit", ...spread(row.nmb, formatMoney)],
        ],
      ),
      `ICER of the means: ${describeIcer(incrementOf(means, { name: comparator.name, cost: 0, effect: 0 }, 0), display)}`,
      `Cost-effective in ${share(row.probability_cost_effective)} of draws; dominant in ${share(row.probability_dominant)}.`,
    ];
  });
  const tracked = [...psa.tracked].flatMap(([name, byStrategy]) =>
    [...byStrategy].map(([strategy, summary]) => [
      name,
      strategyLabel(display, strategy),
      ...spread(summary, formatNumber),
    ]),
  );
  const heading = [
    `PSA: ${psa.draws} draws`,
    psa.invalid_draws > 0 ? `${psa.invalid_draws} invalid` : "",
    psa.seed === null ? "" : `seed ${psa.seed}`,
  ];
  return [
    [heading.filter(Boolean).join(", "), ...strategies],
    ...comparisons,
    tracked.length > 0
      ? table(["Tracked", "Strategy", "Mean", "95% interval"], tracked, [0, 1])
      : [],
    psa.evpi === null
      ? []
      : [`Expected value of perfect information: ${formatMoney(psa.evpi, display)}`],
  ];
}
