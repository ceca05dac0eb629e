import type { Domains } from "../../src/charts/figure";
import { download, fileStem } from "../common/download";

export interface DrawOptions {
  readonly width: number;
  readonly height: number;
  readonly vector: boolean;
  readonly domains?: Domains;
}

export type Draw = (options: DrawOptions) => SVGSVGElement;

// One size whatever the window's, so that the figures of a paper match.
const SAVED = { width: 640, height: 400, vector: true };
/** At 96 pixels to the inch, this passes the 300 that journals ask for. */
const PNG_SCALE = 4;
/** Browsers refuse larger canvases. */
const PNG_MOST_PIXELS = 16_000_000;

export function saveSvg(draw: Draw, name: string): void {
  const text = `<?xml version="1.0" encoding="UTF-8"?>\n${standalone(draw)}`;
  download(new Blob([text], { type: "image/svg+xml" }), `${fileStem(name, "chart")}.svg`);
}

export async function savePng(draw: Draw, name: string): Promise<void> {
  const image = new Image();
  image.src = `data:image/svg+xml;charset=utf-8,${encodeURIComponent(standalone(draw))}`;
  await image.decode();
  const scale = Math.min(PNG_SCALE, Math.sqrt(PNG_MOST_PIXELS / (image.width * image.height)));
  const canvas = document.createElement("canvas");
  [canvas.width, canvas.height] = [image.width * scale, image.height * scale];
  canvas.getContext("2d")!.drawImage(image, 0, 0, canvas.width, canvas.height);
  canvas.toBlob((blob) => blob && download(blob, `${fileStem(name, "chart")}.png`));
}

/** Black on white in either theme, and needing nothing from the page. */
function standalone(draw: Draw): string {
  const chart = draw(SAVED);
  chart.setAttribute("color", "#000");
  const paper = document.createElementNS(chart.namespaceURI, "rect");
  for (const side of ["width", "height"]) paper.setAttribute(side, "100%");
  paper.setAttribute("fill", "#fff");
  chart.prepend(paper);
  // XML has no way to write most control characters, which pasted labels can hold.
  return new XMLSerializer().serializeToString(chart).replace(/\p{Cc}/gu, " ");
}
