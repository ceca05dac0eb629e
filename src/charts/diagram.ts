import type { ChartOptions } from "./figure";
import { FONT_SIZE, svgElement } from "./text";

export interface Size {
  readonly width: number;
  readonly height: number;
}

const SMALLEST_SCALE = 0.85;
const LARGEST_SCALE = 1.2;

/** Scales a drawing towards the size asked for, but never so far that its text is hard to read. */
export function diagram(
  description: string,
  natural: Size,
  { width, height, document = globalThis.document }: ChartOptions,
  parts: readonly SVGElement[],
): SVGSVGElement {
  const fit = Math.min(width / natural.width, height / natural.height);
  const scale = Math.max(SMALLEST_SCALE, Math.min(fit, LARGEST_SCALE));
  const attributes = {
    width: Math.floor(natural.width * scale),
    height: Math.floor(natural.height * scale),
    viewBox: `0 0 ${natural.width} ${natural.height}`,
    role: "img",
    "aria-label": description,
    fill: "currentColor",
    "font-family": 'system-ui, "Segoe UI", Helvetica, Arial, sans-serif',
    "font-size": FONT_SIZE,
  };
  return svgElement(document, "svg", attributes, ...parts) as SVGSVGElement;
}
