const MARGIN = 8;
const ROOMY_WIDTH = 560;

/**
 * Lifts an editor above the page, over its field, so that it can outgrow a narrow grid cell.
 * It stays in sight when the field scrolls away, as it does while the user looks for a row.
 */
export function floatOver(field: HTMLElement, editor: HTMLElement, signal: AbortSignal): void {
  editor.popover = "manual";
  field.append(editor);
  editor.showPopover();
  const scroller = scrollerOf(field);
  const place = (): void => {
    const { left, top, width, height } = field.getBoundingClientRect();
    const bounds = scroller?.getBoundingClientRect() ?? { top: 0, bottom: innerHeight };
    const { style } = editor;
    style.minWidth = `${width}px`;
    style.maxWidth = `${Math.max(width, Math.min(ROOMY_WIDTH, innerWidth - 2 * MARGIN))}px`;
    style.setProperty("--field-height", `${height}px`);
    style.left = `${Math.max(0, Math.min(left, innerWidth - editor.offsetWidth - MARGIN))}px`;
    const within = Math.max(bounds.top, Math.min(top, bounds.bottom - height));
    style.top = `${Math.max(0, Math.min(within, innerHeight - editor.offsetHeight))}px`;
  };
  const observer = new ResizeObserver(() => requestAnimationFrame(place));
  for (const element of [field, editor]) observer.observe(element);
  addEventListener("scroll", place, { capture: true, passive: true, signal });
  addEventListener("resize", place, { signal });
  signal.addEventListener("abort", () => observer.disconnect());
  place();
}

function scrollerOf(element: HTMLElement): HTMLElement | undefined {
  for (let parent = element.parentElement; parent; parent = parent.parentElement) {
    const scrolls = /auto|scroll/.test(getComputedStyle(parent).overflowY);
    if (scrolls && parent.scrollHeight > parent.clientHeight) return parent;
  }
  return undefined;
}
