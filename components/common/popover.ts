import { render, type TemplateResult } from "lit";

/** An element to open beneath, or a point such as that of a right click. */
export type Anchor = Element | { readonly x: number; readonly y: number };

export interface Popover {
  readonly element: HTMLElement;
  close(): void;
}

const MARGIN = 8;

/** Floats content above the page until Escape, a click outside or `close`. */
export function openPopover(
  anchor: Anchor,
  content: (close: () => void) => TemplateResult,
  className = "",
): Popover {
  const opener = anchor instanceof Element ? anchor : undefined;
  const focused = document.activeElement as HTMLElement | null;
  const element = document.createElement("div");
  element.className = `popover ${className}`;
  element.popover = "auto";
  const close = (): void => element.hidePopover();
  element.addEventListener("beforetoggle", (event) => {
    if (event.newState !== "closed") return;
    if (element.contains(document.activeElement)) focused?.focus({ preventScroll: true });
    // It cannot leave the page while it is being hidden.
    setTimeout(() => element.remove());
    if (opener?.hasAttribute("aria-haspopup")) opener.setAttribute("aria-expanded", "false");
  });
  // Outside an open modal dialog everything is inert.
  (opener?.closest("dialog") ?? document.querySelector("main") ?? document.body).append(element);
  render(content(close), element);
  element.showPopover();
  if (opener?.hasAttribute("aria-haspopup")) opener.setAttribute("aria-expanded", "true");
  place(element, anchor);
  return { element, close };
}

function place(element: HTMLElement, anchor: Anchor): void {
  const box =
    anchor instanceof Element ? anchor.getBoundingClientRect() : new DOMRect(anchor.x, anchor.y);
  const { offsetWidth: width, offsetHeight: height } = element;
  const left = box.left + width + MARGIN > innerWidth ? box.right - width : box.left;
  const below = box.bottom + 4;
  const top = below + height + MARGIN > innerHeight ? box.top - height - 4 : below;
  element.style.left = `${Math.max(MARGIN, left)}px`;
  element.style.top = `${Math.max(MARGIN, top)}px`;
}
