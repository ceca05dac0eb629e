import * as Plot from "@observablehq/plot";
import {
  type Display,
  effectUnits,
  formatEffect,
  formatList,
  formatMoney,
  formatPerEffect,
  strategyLabel,
} from "../analysis/format";
import { frontierOf, type RankedStrategy, type Status } from "../analysis/frontier";
import { domainOver, moneyTitle } from "./axis";
import { strategyColour } from "./colours";
import { type ChartOptions, figure, type Frame } from "./figure";
import type { LegendItem } from "./legend";
import { textWidth } from "./text";

const SHAPES = { frontier: "dot", dominated: "cross", extendedly_dominated: "ring" } as const;

/** Each strategy's cost and effect, with the efficient ones joined and their ICERs. */
export function frontierChart(
  ranked: readonly RankedStrategy[],
  display: Display,
  options: ChartOptions,
): SVGSVGElement {
  const frontier = frontierOf(ranked);
  const label = ({ name }: RankedStrategy): string => strategyLabel(display, name);
  const units = effectUnits(display);
  const dots = (
    status: Status,
    paint: "fill" | "stroke",
    style: Plot.DotOptions = {},
  ): Plot.Markish =>
    Plot.dot(ranked, {
      filter: (row) => row.status === status,
      x: "effect",
      y: "cost",
      r: 4.5,
      [paint]: (_: unknown, index: number) => strategyColour(index),
      strokeWidth: 1.75,
      title: (row) =>
        `${label(row)}: ${formatMoney(row.cost, display)}, ${formatEffect(row.effect, display)} ${units}`,
      clip: true,
      ...style,
    });
  const has = (status: Status): boolean => ranked.some((row) => row.status === status);
  return figure(
    {
      description: `Efficiency frontier. On it: ${formatList(frontier.map(label))}.`,
      x: {
        title: `Effect (${units})`,
        domain: domainOver(
          ranked.map(({ effect }) => effect),
          0.12,
        ),
      },
      y: {
        title: moneyTitle("Cost", display),
        domain: domainOver(
          ranked.map(({ cost }) => cost),
          0.12,
        ),
      },
      legend: ranked.map((row, index): LegendItem => ({
        label: label(row),
        shape: SHAPES[row.status],
        colour: strategyColour(index),
      })),
      note: [
        has("dominated") ? "Cross: dominated." : "",
        has("extendedly_dominated") ? "Ring: extendedly dominated." : "",
      ].join(" "),
      marks: (frame) => [
        Plot.line(frontier, {
          x: "effect",
          y: "cost",
          strokeWidth: 1.25,
          strokeOpacity: 0.7,
          clip: true,
        }),
        frontier.slice(1).map((to, step) => icerLabel(frontier[step], to, frame, display)),
        dots("extendedly_dominated", "stroke"),
        dots("dominated", "stroke", { symbol: "times", r: 5.5 }),
        dots("frontier", "fill"),
      ],
    },
    display,
    options,
  );
}

/** Along the segment and beneath it, where no strategy can lie. Left out if it has no room. */
function icerLabel(
  from: RankedStrategy,
  to: RankedStrategy,
  frame: Frame,
  display: Display,
): Plot.Markish {
  const run = ((to.effect - from.effect) / (frame.x[1] - frame.x[0])) * frame.width;
  const rise = ((to.cost - from.cost) / (frame.y[1] - frame.y[0])) * frame.height;
  const text = [formatPerEffect(to.icer, display), formatMoney(to.icer, display)].find(
    (option) => textWidth(option) + 12 < Math.hypot(run, rise),
  );
  if (text === undefined) return null;
  const angle = Math.atan2(rise, run);
  return Plot.text([[(from.effect + to.effect) / 2, (from.cost + to.cost) / 2]], {
    text: () => text,
    rotate: (-angle * 180) / Math.PI,
    dx: 12 * Math.sin(angle),
    dy: 12 * Math.cos(angle),
    clip: true,
  });
}
