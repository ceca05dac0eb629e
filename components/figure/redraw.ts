/**
 * Makes a drawn chart the same as a new one by changing only what differs, so that the browser lays
 * out and paints nothing else again. Listeners and pixels are not copied: a canvas is replaced.
 */
export function redraw(drawn: ChildNode, wanted: ChildNode): void {
  const [olds, news] = [drawn, wanted].map(({ childNodes }) => [...childNodes]);
  if (
    drawn.nodeName !== wanted.nodeName ||
    olds.length !== news.length ||
    drawn instanceof HTMLCanvasElement
  )
    return drawn.replaceWith(wanted);
  if (drawn.nodeValue !== wanted.nodeValue) drawn.nodeValue = wanted.nodeValue;
  if (drawn instanceof Element && wanted instanceof Element) {
    for (const name of drawn.getAttributeNames())
      if (!wanted.hasAttribute(name)) drawn.removeAttribute(name);
    for (const name of wanted.getAttributeNames()) {
      const value = wanted.getAttribute(name) as string;
      if (drawn.getAttribute(name) !== value) drawn.setAttribute(name, value);
    }
  }
  olds.forEach((old, at) => redraw(old, news[at]));
}
