import * as Plot from "@observablehq/plot";
import type { Display } from "../analysis/format";
import { type Axis, type Domain, domainOver, ticksOf } from "./axis";
import { drawLegend, type LegendItem, placeLegend } from "./legend";
import { fitText, FONT_SIZE, LINE_HEIGHT, svgElement, textWidth, wrapText } from "./text";

export interface Domains {
  readonly x?: Domain;
  readonly y?: Domain;
}

export interface ChartOptions {
  readonly width: number;
  readonly height: number;
  /** Needed in Node. */
  readonly document?: Document;
  /** Draw nothing on a canvas, so that the figure can be saved. Always so in Node. */
  readonly vector?: boolean;
  /** Holds the axes still. Get them from `domainsOf`. */
  readonly domains?: Domains;
}

/** The plotting area: its axes' ranges, and its size in pixels. */
export interface Frame {
  readonly x: Domain;
  readonly y: Domain;
  readonly width: number;
  readonly height: number;
}

export interface FigureSpec {
  /** For a screen reader: what the chart is, and what it shows. */
  readonly description: string;
  readonly x: Axis;
  /** An axis, or the labels of rows from the top, which lie at 0, 1, 2 and so on. */
  readonly y: Axis | { readonly rows: readonly string[] };
  readonly legend?: readonly LegendItem[];
  /** Small print under the chart. */
  readonly note?: string;
  marks(frame: Frame): Plot.Markish[];
}

const FONT = '"Segoe UI", Helvetica, Arial, sans-serif';
const SMALLEST = 140;
const EDGE = 4;
const X_AXIS_HEIGHT = 38;

const chosenDomains = new WeakMap<Element, Domains>();

/** The ranges that a chart's axes have, to pass as `domains` while a slider is dragged. */
export function domainsOf(chart: Element): Domains | undefined {
  return chosenDomains.get(chart);
}

/** The house style: a Plot figure as one SVG element, with its legend, titles and note inside. */
export function figure(spec: FigureSpec, display: Display, options: ChartOptions): SVGSVGElement {
  const { document = globalThis.document, domains } = options;
  const width = Math.max(options.width, SMALLEST);
  const height = Math.max(options.height, SMALLEST);
  const legendRows = Math.floor((0.25 * height) / LINE_HEIGHT);
  const legend = placeLegend(spec.legend ?? [], width - 2 * EDGE, legendRows);
  const notes = wrapText(spec.note ?? "", width - 2 * EDGE).slice(0, legendRows);
  const marginTop = 13 + ((legend.at(-1)?.row ?? -1) + 1) * LINE_HEIGHT;
  const marginBottom = X_AXIS_HEIGHT + notes.length * LINE_HEIGHT;
  const innerHeight = height - marginTop - marginBottom;

  const rows = "rows" in spec.y ? spec.y.rows : undefined;
  const y: Axis =
    "rows" in spec.y
      ? { title: "", domain: [Math.max(spec.y.rows.length, 1) - 0.5, -0.5] }
      : { ...spec.y, domain: domainOver(domains?.y ?? spec.y.domain) };
  const yTicks =
    rows?.map((row, value) => ({ value, label: fitText(row, 0.4 * width) })) ??
    ticksOf(y, innerHeight, "y", display);
  const widest = Math.max(0, ...yTicks.map(({ label }) => textWidth(label)));
  // A floor keeps the frame from shifting as tick labels change.
  const marginLeft = Math.ceil(Math.max(widest, 30)) + (rows ? 10 : 26);
  const marginRight = 18;
  const innerWidth = width - marginLeft - marginRight;
  const x: Axis = { ...spec.x, domain: domainOver(domains?.x ?? spec.x.domain) };
  const xTicks = ticksOf(x, innerWidth, "x", display);

  const [xValues, yValues] = [xTicks, yTicks].map((ticks) => ticks.map(({ value }) => value));
  const grid = { strokeOpacity: 0.1 };
  const tick = { text: "label", fillOpacity: 0.8, fontVariant: "tabular-nums" };
  const svg = Plot.plot({
    document,
    width,
    height,
    marginTop,
    marginRight,
    marginBottom,
    marginLeft,
    className: "qalyx-chart",
    ariaLabel: spec.description,
    x: { type: "linear", domain: x.domain, axis: null },
    y: { type: "linear", domain: y.domain, axis: null },
    marks: [
      rows ? Plot.ruleX(xValues, grid) : Plot.ruleY(yValues, grid),
      Plot.frame({ anchor: "bottom", strokeOpacity: 0.45 }),
      Plot.ruleX(xValues, { strokeOpacity: 0.45, insetTop: innerHeight, insetBottom: -4 }),
      Plot.text(xTicks, { ...tick, x: "value", frameAnchor: "bottom", lineAnchor: "top", dy: 8 }),
      Plot.text(yTicks, { ...tick, y: "value", frameAnchor: "left", textAnchor: "end", dx: -6 }),
      spec.marks({ x: x.domain, y: y.domain, width: innerWidth, height: innerHeight }),
    ],
  }) as SVGSVGElement;

  // Plot labels its groups, which ARIA forbids without a role; the figure has one description.
  for (const group of svg.querySelectorAll("[aria-label]")) {
    group.setAttribute("data-mark", group.getAttribute("aria-label")!);
    group.removeAttribute("aria-label");
  }
  svg.setAttribute("role", "img");
  svg.setAttribute("font-family", FONT);
  svg.setAttribute("font-size", String(FONT_SIZE));

  const text = (content: string, attributes: Record<string, string | number>): SVGElement =>
    svgElement(document, "text", attributes, content);
  const across = centreWithin(x.title, marginLeft + innerWidth / 2, width);
  const down = centreWithin(y.title, marginTop + innerHeight / 2, height);
  const foot = height - marginBottom + X_AXIS_HEIGHT - 6;
  const legendWidth = Math.max(0, ...legend.map((item) => item.x + textWidth(item.label) + 20));
  svg.append(
    drawLegend(document, legend, Math.max(EDGE, Math.min(marginLeft, width - legendWidth))),
    text(across.title, { x: across.at, y: foot }),
    text(down.title, { transform: `translate(13,${down.at}) rotate(-90)` }),
    ...notes.map((line, j) =>
      text(line, {
        x: EDGE,
        y: foot + (j + 1) * LINE_HEIGHT + 1,
        "text-anchor": "start",
        "font-size": FONT_SIZE - 1,
        "fill-opacity": 0.75,
      }),
    ),
  );
  chosenDomains.set(svg, rows ? { x: x.domain } : { x: x.domain, y: y.domain });
  return svg;
}

/** Centres a title on its axis, or as near as keeps it inside the figure. */
function centreWithin(full: string, centre: number, room: number): { title: string; at: number } {
  const title = fitText(full, room - EDGE);
  const half = textWidth(title) / 2;
  return { title, at: Math.round(Math.max(half, Math.min(centre, room - half))) };
}
