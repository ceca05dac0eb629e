import * as Plot from "@observablehq/plot";
import { type Display, formatList } from "../analysis/format";
import { domainOver } from "./axis";
import { type ChartOptions, figure } from "./figure";
import { DASHED } from "./legend";
import type { OverTime } from "./over-time";

/** Survival curves together, with what lies past the end of the data shaded. */
export function comparedCurvesChart(
  { years, lines }: OverTime,
  endOfData: number | undefined,
  display: Display,
  options: ChartOptions,
): SVGSVGElement {
  const marked = endOfData !== undefined && endOfData < years[years.length - 1] ? [endOfData] : [];
  return figure(
    {
      description: `Survival over time: ${formatList(lines.map(({ label }) => label))}.`,
      x: { title: "Years", domain: domainOver(years) },
      y: { title: "Survival", domain: [0, 1], percent: true },
      legend: [
        ...lines.map(({ label, colour }) => ({ label, colour, shape: "line" as const })),
        ...marked.map(() => ({ label: "Past the trial data", shape: "band" as const })),
      ],
      marks: ({ x }) => [
        Plot.rect(marked, { x1: marked, x2: x[1], y1: 0, y2: 1, fillOpacity: 0.07 }),
        Plot.ruleX(marked, { strokeOpacity: 0.6, strokeDasharray: DASHED }),
        ...lines.map(({ values, colour }) =>
          Plot.line(years, {
            x: years,
            y: values.map((value) => value ?? NaN),
            stroke: colour,
            strokeWidth: 2,
          }),
        ),
      ],
    },
    display,
    options,
  );
}
