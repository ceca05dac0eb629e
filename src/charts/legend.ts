import { fitText, LINE_HEIGHT, svgElement, textWidth } from "./text";

type Shape = readonly [tag: string, attributes: Record<string, string | number>];

export const DASHED = "5 3";
export const DOTTED = "1.5 2.5";
export const BAND_OPACITY = 0.18;

const LINE = { d: "M0 0H14", fill: "none" };

const SHAPES = {
  dot: ["circle", { cx: 7, r: 3.5, "stroke-width": 0 }],
  ring: ["circle", { cx: 7, r: 3.5, fill: "none", "stroke-width": 1.5 }],
  cross: ["path", { d: "M3.5 -3.5l7 7m0 -7l-7 7", fill: "none", "stroke-width": 1.75 }],
  diamond: ["path", { d: "M7 -5l3.2 5l-3.2 5l-3.2 -5z", "stroke-width": 0 }],
  box: ["rect", { x: 2, y: -5, width: 10, height: 10, rx: 1.5, "stroke-width": 0 }],
  band: ["path", { ...LINE, "stroke-width": 7, "stroke-opacity": BAND_OPACITY }],
  line: ["path", { ...LINE, "stroke-width": 2 }],
  dashed: ["path", { ...LINE, "stroke-dasharray": DASHED }],
  dotted: ["path", { ...LINE, "stroke-width": 1.5, "stroke-dasharray": DOTTED }],
  oval: ["ellipse", { cx: 7, rx: 6.5, ry: 4, fill: "none", "stroke-width": 1.25 }],
} satisfies Record<string, Shape>;

export interface LegendItem {
  readonly label: string;
  readonly shape: keyof typeof SHAPES;
  /** By default, the colour of the text. */
  readonly colour?: string;
}

export interface PlacedItem extends LegendItem {
  readonly x: number;
  readonly row: number;
}

const SWATCH = 18;
const GAP = 9;

/** Flows items into rows. If they need more than `rows`, labels shorten before any is dropped. */
export function placeLegend(
  items: readonly LegendItem[],
  width: number,
  rows: number,
): PlacedItem[] {
  let placed: PlacedItem[] = [];
  for (let columns = 1; columns <= Math.max(1, width / 75); columns++) {
    let [x, row] = [0, 0];
    placed = items.map((item) => {
      const label = fitText(item.label, width / columns - SWATCH - GAP);
      const needed = SWATCH + textWidth(label);
      if (x > 0 && x + needed > width) [x, row] = [0, row + 1];
      const start = x;
      x += needed + GAP;
      return { ...item, label, x: start, row };
    });
    if (row < rows) return placed;
  }
  const kept = placed.filter(({ row }) => row < rows);
  const label = `+${items.length - kept.length + 1}`;
  return kept.with(-1, { ...kept.at(-1)!, label, shape: "dot", colour: "none" });
}

export function drawLegend(
  document: Document,
  placed: readonly PlacedItem[],
  left: number,
): SVGElement {
  const entries = placed.map(({ label, shape, colour = "currentColor", x, row }) => {
    const [tag, attributes]: Shape = SHAPES[shape];
    return svgElement(
      document,
      "g",
      { transform: `translate(${Math.round(left + x)},${10 + row * LINE_HEIGHT})` },
      svgElement(document, tag, { fill: colour, stroke: colour, ...attributes }),
      svgElement(document, "text", { x: SWATCH, dy: "0.34em" }, label),
    );
  });
  return svgElement(document, "g", { "data-mark": "legend", "text-anchor": "start" }, ...entries);
}
