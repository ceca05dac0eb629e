import { svgElement } from "./text";

export interface Point {
  readonly x: number;
  readonly y: number;
}

/** A path with a head at `tip`, pointing away from `before`. */
export function arrowMark(
  document: Document,
  d: string,
  before: Point,
  tip: Point,
  dashes = "none",
): SVGElement {
  const element = svgElement.bind(undefined, document);
  const angle = (Math.atan2(tip.y - before.y, tip.x - before.x) * 180) / Math.PI;
  const transform = `translate(${tip.x},${tip.y}) rotate(${angle})`;
  return element(
    "g",
    { opacity: 0.55, "data-mark": "move" },
    element("path", { d, fill: "none", stroke: "currentColor", "stroke-dasharray": dashes }),
    element("path", { d: "M0 0l-7 3v-6z", transform }),
  );
}

export function pair({ x, y }: Point): string {
  return `${x.toFixed(1)} ${y.toFixed(1)}`;
}

/** Rounds each corner from the middle of one leg to the middle of the next. */
export function smooth(points: readonly Point[]): string {
  const middle = (a: Point, b: Point): string => pair({ x: (a.x + b.x) / 2, y: (a.y + b.y) / 2 });
  const corners = points
    .slice(1, -1)
    .map(
      (point, at) =>
        `L${middle(points[at], point)}Q${pair(point)} ${middle(point, points[at + 2])}`,
    );
  return `M${pair(points[0])}${corners.join("")}L${pair(points.at(-1)!)}`;
}
