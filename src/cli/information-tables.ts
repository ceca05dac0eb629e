// The value of information as tables and JSON, for a model's draws or for draws made elsewhere.
import type { Evppi } from "../analysis/evppi";
import { type Display, formatMoney, formatPercent, strategyLabel } from "../analysis/format";
import type { Scale } from "../analysis/information";
import type { CurvesView } from "../analysis/psa-views";
import type { NestedEvppi } from "../analysis/sensitivity/nested";
import { table } from "./output";

export type CheckedEvppi = Evppi & { readonly nested?: NestedEvppi | null };

interface Scaled {
  readonly per_person: number | null;
  readonly population: number | null;
}

interface ThresholdRow extends Scaled {
  readonly wtp: number;
  readonly best: string;
  readonly evpi: number;
  readonly strategies: readonly { name: string; probability_best: number; expected_loss: number }[];
}

/** About this many thresholds are tabled; JSON has them all. */
const ROWS = 20;

/** A value in the units of the totals, for one person and for the population. */
function scaled(value: number | null, { person, population }: Scale): Scaled {
  return {
    per_person: value === null ? null : value * person,
    population: value === null || population === null ? null : value * population,
  };
}

export function thresholdRows({ curves }: CurvesView, scale: Scale): ThresholdRow[] {
  return curves.thresholds.map((wtp, at) => ({
    wtp,
    best: curves.frontier[at].name,
    evpi: curves.evpi[at],
    ...scaled(curves.evpi[at], scale),
    strategies: curves.strategies.map(({ name, probability, expectedLoss }) => ({
      name,
      probability_best: probability[at],
      expected_loss: expectedLoss[at],
    })),
  }));
}

export function thresholdTables(view: CurvesView, scale: Scale, display: Display): string[][] {
  const top = view.curves.thresholds.at(-1) ?? 0;
  const isTabled = (wtp: number): boolean =>
    wtp === view.wtp || Math.abs(Math.round((ROWS * wtp) / top) - (ROWS * wtp) / top) < 1e-12;
  const everyone = scale.population === null ? [] : ["Population"];
  const rows = thresholdRows(view, scale)
    .filter(({ wtp }) => isTabled(wtp))
    .map((row) => [
      formatMoney(row.wtp, display),
      strategyLabel(display, row.best),
      ...row.strategies.map((one) => formatPercent(one.probability_best, display, 1)),
      formatMoney(row.per_person, display),
      ...everyone.map(() => formatMoney(row.population, display)),
    ]);
  const names = view.curves.strategies.map(({ name }) => strategyLabel(display, name));
  return [
    ["The chance that each strategy is best, and the value of perfect information"],
    table(["Threshold", "Best on average", ...names, "EVPI per person", ...everyone], rows, [1]),
  ];
}

export function evppiJson(
  evpi: number | null,
  entries: readonly CheckedEvppi[],
  scale: Scale,
): object {
  const whole = scaled(evpi, scale);
  return {
    evpi,
    evpi_per_person: whole.per_person,
    evpi_population: whole.population,
    evppi: entries.map(({ nested, ...entry }) => ({
      ...entry,
      ...scaled(entry.value, scale),
      nested: nested && { ...nested, cells: undefined },
    })),
  };
}

export function evppiTables(
  evpi: number | null,
  entries: readonly CheckedEvppi[],
  scale: Scale,
  display: Display,
): string[][] {
  const each = (value?: number | null): string =>
    formatMoney(scaled(value ?? null, scale).per_person, display);
  const everyone = (value: number | null): string[] =>
    scale.population === null ? [] : [formatMoney(scaled(value, scale).population, display)];
  const checks = entries.some(({ nested }) => nested !== undefined)
    ? ["Nested", "SE", "Low estimate"]
    : [];
  const rows = entries
    .toSorted((a, b) => (b.value ?? 0) - (a.value ?? 0))
    .map(({ cells, value, se, nested }) => [
      cells.join(" + "),
      each(value),
      each(se),
      ...everyone(value),
      ...[nested?.value, nested?.se, nested?.lower].slice(0, checks.length).map(each),
    ]);
  const population = everyone(evpi);
  return [
    [
      `EVPI: ${each(evpi)} per person${population.map((text) => `, ${text} for the population`).join("")}`,
    ],
    table(
      ["Input", "EVPPI per person", "SE", ...population.map(() => "Population"), ...checks],
      rows,
    ),
  ];
}
