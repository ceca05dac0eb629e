import * as Plot from "@observablehq/plot";
import { caseLabel, type Display, formatNumber } from "../../analysis/format";
import { densityCurve, densityOf, type Distribution, intervalOf } from "../../stats/distribution";
import { domainFromZero, domainOver } from "../axis";
import { ACCENT_COLOUR } from "../colours";
import { type ChartOptions, figure, type Frame } from "../figure";
import { BAND, DASHED } from "../legend";

/** A stated distribution, with its base case and central 95%. */
export function densityChart(
  { distribution, base }: { readonly distribution: Distribution; readonly base: number },
  title: string,
  display: Display,
  options: ChartOptions,
): SVGSVGElement {
  const curve = densityCurve(distribution, 160);
  const [low, high] = intervalOf(distribution);
  const edge = (x: number): (typeof curve)[number] => ({ x, density: densityOf(distribution, x) });
  const central = [edge(low), ...curve.filter(({ x }) => x > low && x < high), edge(high)];
  const [from, to] = [low, high].map((value) => formatNumber(value, display));
  // While a drag holds the axes, a density can rise past the largest number that a path may hold.
  const channelsIn = ({ y }: Frame): Plot.LineOptions => ({
    x: "x",
    y: ({ density }: (typeof curve)[number]) => Math.min(density, 1000 * y[1]),
    clip: true,
  });
  const [heldFrom, heldTo] = options.domains?.x ?? [base, base];
  return figure(
    {
      description: `Density of ${title}, with 95% between ${from} and ${to}.`,
      x: { title, domain: domainOver([base, ...curve.map(({ x }) => x)], 0.02) },
      y: { title: "Density", domain: domainFromZero(curve.map(({ density }) => density)) },
      legend: [
        { label: caseLabel(display), shape: "dashed" },
        { label: "95% interval", shape: "band", colour: ACCENT_COLOUR },
      ],
      marks: (frame) => [
        Plot.areaY(central, { ...channelsIn(frame), fill: ACCENT_COLOUR, ...BAND }),
        Plot.line(curve, { ...channelsIn(frame), stroke: ACCENT_COLOUR, strokeWidth: 2 }),
        Plot.ruleX([base], { strokeDasharray: DASHED }),
      ],
    },
    display,
    // Axes that a drag holds give way before the distribution leaves them.
    heldFrom <= base && base <= heldTo ? options : { ...options, domains: undefined },
  );
}
