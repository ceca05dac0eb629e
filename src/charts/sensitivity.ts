// One-way curves, the two-way map and scenarios side by side.
import * as Plot from "@observablehq/plot";
import { Z_95 } from "../analysis/convergence";
import { type Display, formatPerEffect, strategyLabel } from "../analysis/format";
import type { Increment } from "../analysis/increment";
import type { GridAxis, OneWay, TwoWay } from "../analysis/sensitivity/grids";
import type { ScenarioResult } from "../analysis/sensitivity/scenarios";
import { isSimulated, QUADRANT_NAMES } from "../analysis/sensitivity/words";
import { type Axis, domainOver } from "./axis";
import { NEUTRAL_COLOUR, strategyColour } from "./colours";
import { type ChartOptions, figure } from "./figure";
import { BAND_OPACITY, DASHED, DOTTED, type LegendItem } from "./legend";
import { measureTitle } from "./tornado";

/** Near equal effects the ICER is boundless, so its axis stops at this many thresholds. */
const MOST_THRESHOLDS = 10;

function axisOf({ label, unit, values }: GridAxis): Axis {
  return { title: unit ? `${label} (${unit})` : label, domain: [values[0], values.at(-1)!] };
}

/** What each value stands for: halfway to its neighbours. */
function edgesOf({ values }: GridAxis): number[] {
  const between = values.slice(1).map((value, index) => (value + values[index]) / 2);
  return [values[0], ...between, values.at(-1)!];
}

/** Equal neighbours as one span, by places from `from` up to but not including `to`. */
function runsOf<T>(values: readonly T[]): { value: T; from: number; to: number }[] {
  const starts = [...values.keys()].filter((at) => at === 0 || values[at] !== values[at - 1]);
  return starts.map((from, run) => ({
    value: values[from],
    from,
    to: starts[run + 1] ?? values.length,
  }));
}

const isWithin = ({ base, values }: GridAxis): boolean =>
  base !== null && base >= values[0] && base <= values.at(-1)!;

export function oneWayChart(
  result: OneWay,
  display: Display,
  options: ChartOptions & { readonly thresholds?: readonly number[] },
): SVGSVGElement {
  const { thresholds = [] } = options;
  const { input, points, strategies, comparator, measure, wtp } = result;
  const isRatio = measure === "icer";
  const tradesOff = ({ quadrant }: Increment): boolean =>
    quadrant === "dearer_better" || quadrant === "cheaper_worse";
  const curves = strategies.flatMap((name, s) => {
    if (name === comparator) return [];
    const line = points.map((point, at) => {
      const increment = point?.strategies[s].increment;
      const shown = increment && (!isRatio || tradesOff(increment));
      return {
        x: input.values[at],
        y: shown ? increment[measure]! : NaN,
        kind: increment?.quadrant,
        margin: Z_95 * (increment?.se?.[measure] ?? NaN),
      };
    });
    return { name, colour: strategyColour(s), line };
  });
  const all = curves.flatMap(({ line }) => line);
  const reference = isRatio ? wtp : 0;
  const values = all
    .flatMap(({ y, margin }) => (isRatio ? y : [y, y - margin, y + margin]))
    .filter(Number.isFinite);
  const top = isRatio
    ? Math.max(MOST_THRESHOLDS * (wtp ?? Infinity), 3 * Math.min(...values))
    : Infinity;
  const gaps = new Set(
    all.flatMap(({ y, kind }) => (kind && Number.isNaN(y) ? QUADRANT_NAMES[kind] : [])),
  );
  const edges = edgesOf(input);
  const errors = runsOf(points.map((point) => !point)).filter(({ value }) => value);
  const legend: LegendItem[] = [
    ...curves.map(({ name, colour }): LegendItem => ({
      label: strategyLabel(display, name),
      shape: "line",
      colour,
    })),
  ];
  if (reference !== null)
    legend.push({
      label: isRatio ? "Threshold" : strategyLabel(display, comparator),
      shape: "dashed",
    });
  if (isWithin(input)) legend.push({ label: "Base case", shape: "dotted" });
  if (thresholds.length > 0) legend.push({ label: "Best strategy changes", shape: "line" });
  if (errors.length > 0) legend.push({ label: "Error", shape: "band", colour: NEUTRAL_COLOUR });
  const title = measureTitle(measure, display);
  return figure(
    {
      description: `${title} as ${input.label} varies.`,
      x: axisOf(input),
      y: {
        title,
        domain: domainOver([reference ?? 0, ...values.map((y) => Math.min(y, top))], 0.06),
      },
      legend,
      note: [
        `Against ${strategyLabel(display, comparator)}${measure === "nmb" && wtp !== null ? `, at ${formatPerEffect(wtp, display)}` : ""}.`,
        isSimulated(result) ? "Shading is the 95% interval of Monte Carlo error." : "",
        gaps.size > 0 ? `No ICER is drawn where a strategy is ${[...gaps].join(" or ")}.` : "",
        isRatio && all.some(({ kind }) => kind === "cheaper_worse")
          ? "A thin line is cheaper but worse: there a higher ratio is better."
          : "",
      ].join(" "),
      marks: ({ y }) => [
        Plot.rect(errors, {
          x1: ({ from }) => edges[from],
          x2: ({ to }) => edges[to],
          y1: y[0],
          y2: y[1],
          fill: NEUTRAL_COLOUR,
          fillOpacity: BAND_OPACITY,
          clip: true,
        }),
        Plot.ruleY(reference === null ? [] : [reference], { strokeDasharray: DASHED, clip: true }),
        Plot.ruleX(isWithin(input) ? [input.base] : [], { strokeDasharray: DOTTED, clip: true }),
        Plot.ruleX(thresholds, { clip: true }),
        (isSimulated(result) ? curves : []).flatMap(({ line, colour }) =>
          runsOf(line.map(({ kind }) => isRatio && kind)).map(({ from, to }) =>
            Plot.areaY(line.slice(from, to), {
              x: "x",
              y1: ({ y: centre, margin }) => centre - margin,
              y2: ({ y: centre, margin }) => centre + margin,
              fill: colour,
              fillOpacity: BAND_OPACITY,
              clip: true,
            }),
          ),
        ),
        // An ICER's line must break where the quadrant changes.
        curves.flatMap(({ line, colour }) =>
          runsOf(line.map(({ kind }) => isRatio && kind)).map(({ value, from, to }) =>
            Plot.line(line.slice(from, to), {
              x: "x",
              y: "y",
              stroke: colour,
              strokeWidth: value === "cheaper_worse" ? 1 : 2,
              clip: true,
            }),
          ),
        ),
      ],
    },
    display,
    options,
  );
}

export function twoWayChart(
  result: TwoWay,
  display: Display,
  options: ChartOptions,
): SVGSVGElement {
  const { x, y, strategies, best } = result;
  const [across, up] = [edgesOf(x), edgesOf(y)];
  const spans = best.flatMap((names, row) => runsOf(names).map((run) => ({ ...run, row })));
  const regions = [...strategies, null].flatMap((name, s) => {
    const own = spans.filter(({ value }) => value === name);
    const label = name === null ? "Error" : strategyLabel(display, name);
    const colour = name === null ? NEUTRAL_COLOUR : strategyColour(s);
    return own.length > 0 ? { own, label, colour } : [];
  });
  const close = (result.leads ?? []).flatMap((leads, row) =>
    leads.flatMap((lead, at) => (lead?.within_noise ? [[x.values[at], y.values[row]]] : [])),
  );
  const base = isWithin(x) && isWithin(y) ? [[x.base, y.base]] : [];
  return figure(
    {
      description: `The best strategy by ${x.label} and ${y.label}: ${regions.map(({ label }) => label).join(", ")}.`,
      x: axisOf(x),
      y: axisOf(y),
      legend: [
        ...regions.map(({ label, colour }): LegendItem => ({ label, shape: "box", colour })),
        ...base.map((): LegendItem => ({ label: "Base case", shape: "dot" })),
        ...(close.length > 0 ? [{ label: "Within patient noise", shape: "ring" } as const] : []),
      ],
      note:
        regions.length === 1 && !result.failures
          ? `${regions[0].label} has the highest net benefit throughout.`
          : "Each colour is the strategy with the highest net benefit.",
      marks: () => [
        regions.map(({ own, colour }) =>
          Plot.rect(own, {
            x1: ({ from }) => across[from],
            x2: ({ to }) => across[to],
            y1: ({ row }) => up[row],
            y2: ({ row }) => up[row + 1],
            fill: colour,
            fillOpacity: 0.8,
            shapeRendering: "crispEdges",
            clip: true,
          }),
        ),
        Plot.dot(close, { r: 3, stroke: "currentColor", strokeWidth: 1, clip: true }),
        Plot.dot(base, { r: 4.5, fill: "currentColor", clip: true }),
      ],
    },
    display,
    options,
  );
}

/** Incremental net benefit in each scenario: a dot for the base case, a ring for the PSA's mean. */
export function scenariosChart(
  scenarios: readonly ScenarioResult[],
  display: Display,
  options: ChartOptions,
): SVGSVGElement {
  const dots = scenarios.flatMap((scenario, row) =>
    (["base", "psa"] as const).flatMap(
      (kind) =>
        scenario[kind]?.strategies.flatMap(({ name, increment }, s) =>
          increment
            ? {
                row,
                kind,
                name,
                x: increment.nmb,
                margin: Z_95 * (increment.se?.nmb ?? 0),
                colour: strategyColour(s),
              }
            : [],
        ) ?? [],
    ),
  );
  const of = (kind: string): typeof dots => dots.filter((dot) => dot.kind === kind);
  const noisy = of("base").filter(({ margin }) => margin > 0);
  const ends = noisy.flatMap(({ x, margin }) => [x - margin, x + margin]);
  const colours = new Map(dots.map(({ name, colour }) => [name, colour]));
  const comparator = [...display.labels.keys()].find((name) => !colours.has(name)) ?? "";
  const legend = [...colours].map(([name, colour]): LegendItem => ({
    label: strategyLabel(display, name),
    shape: "dot",
    colour,
  }));
  if (of("psa").length > 0) legend.push({ label: "Mean of the PSA", shape: "ring" });
  legend.push({ label: strategyLabel(display, comparator), shape: "dashed" });
  return figure(
    {
      description: "Incremental net benefit in each scenario.",
      x: {
        title: measureTitle("nmb", display),
        domain: domainOver([0, ...ends, ...dots.map(({ x }) => x)], 0.06),
      },
      y: { rows: scenarios.map(({ label, base }) => (base ? label : `${label} (error)`)) },
      legend,
      note: noisy.length > 0 ? "Bars are the 95% interval of Monte Carlo error." : undefined,
      marks: () => [
        Plot.ruleY([...scenarios.keys()], { strokeOpacity: 0.1 }),
        Plot.ruleX([0], { strokeDasharray: DASHED, clip: true }),
        Plot.ruleY(noisy, {
          y: "row",
          x1: ({ x, margin }) => x - margin,
          x2: ({ x, margin }) => x + margin,
          stroke: "colour",
          strokeWidth: 2,
          clip: true,
        }),
        Plot.dot(of("base"), { x: "x", y: "row", r: 4, fill: "colour", clip: true }),
        Plot.dot(of("psa"), { x: "x", y: "row", r: 6, stroke: "colour", clip: true }),
      ],
    },
    display,
    options,
  );
}
