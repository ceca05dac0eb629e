export const FONT_SIZE = 11;
export const LINE_HEIGHT = 15;

/** An estimate on the wide side, since text cannot be measured in Node or before it is shown. */
export function textWidth(text: string): number {
  let ems = 0;
  for (const character of text) {
    if (/[ .,:;'|!()ijlftrI]/.test(character)) ems += 0.36;
    else if (/[mwMW%\u2e80-\u{10ffff}]/u.test(character)) ems += 1;
    else ems += /[A-Z]/.test(character) ? 0.7 : 0.61;
  }
  return ems * FONT_SIZE;
}

/** The text, cut with an ellipsis if it is wider than `width`. */
export function fitText(text: string, width: number): string {
  if (textWidth(text) <= width) return text;
  let kept = "";
  for (const character of text) {
    if (textWidth(`${kept}${character}…`) > width) break;
    kept += character;
  }
  return `${kept.trimEnd()}…`;
}

/** Lines no wider than `width`, broken between words. */
export function wrapText(text: string, width: number): string[] {
  const lines: string[] = [];
  for (const word of text.split(" ").filter(Boolean)) {
    const joined = `${lines.at(-1)} ${word}`;
    if (lines.length > 0 && textWidth(joined) <= width) lines[lines.length - 1] = joined;
    else lines.push(fitText(word, width));
  }
  return lines;
}

/** Users' text goes in as a text node, so it never becomes markup. */
export function svgElement(
  document: Document,
  tag: string,
  attributes: Record<string, string | number> = {},
  ...children: (Node | string)[]
): SVGElement {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.append(...children);
  return element;
}
