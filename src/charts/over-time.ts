import * as Plot from "@observablehq/plot";
import { type Display, formatList } from "../analysis/format";
import type { Shown } from "../cells/views";
import { domainOver } from "./axis";
import { type ChartOptions, figure } from "./figure";

export interface TimeLine {
  readonly label: string;
  readonly colour: string;
  /** A line breaks where a value is missing. */
  readonly values: readonly Shown[];
}

export interface OverTime {
  readonly years: readonly number[];
  readonly lines: readonly TimeLine[];
}

export function survivalChart(
  { years, lines }: OverTime,
  display: Display,
  options: ChartOptions,
): SVGSVGElement {
  return figure(
    {
      description: `Survival over time: ${formatList(lines.map(({ label }) => label))}.`,
      x: { title: "Years", domain: domainOver(years) },
      y: { title: "Survival", domain: [0, 1], percent: true },
      legend: legendOf(lines),
      marks: () => lines.map((line) => lineMark(years, line, "linear")),
    },
    display,
    options,
  );
}

/** Values that hold for a whole cycle, drawn as steps. `years` ends with the horizon. */
export function seriesChart(
  { years, lines }: OverTime,
  title: string,
  display: Display,
  options: ChartOptions,
): SVGSVGElement {
  const known = lines.flatMap(({ values }) => values.filter((value) => value !== null));
  const [low, high] = domainOver([0, ...known]);
  const held = lines.map((line) => ({
    ...line,
    values: years.map((_, t) => line.values[Math.min(t, line.values.length - 1)]),
  }));
  return figure(
    {
      description: `${title} in each cycle.`,
      x: { title: "Years", domain: domainOver(years) },
      y: { title, domain: [1.05 * low, 1.05 * high] },
      legend: legendOf(lines),
      marks: () => held.map((line) => lineMark(years, line, "step-after")),
    },
    display,
    options,
  );
}

function legendOf(lines: readonly TimeLine[]): { label: string; colour: string; shape: "line" }[] {
  return lines.length > 1
    ? lines.map(({ label, colour }) => ({ label, colour, shape: "line" }))
    : [];
}

function lineMark(
  years: readonly number[],
  { values, colour }: TimeLine,
  curve: "linear" | "step-after",
): Plot.Markish {
  return Plot.line(years, {
    x: years,
    y: values.map((value) => value ?? NaN),
    stroke: colour,
    strokeWidth: 2,
    curve,
  });
}
