import { html, nothing, type TemplateResult } from "lit";
import { icon, type IconName } from "./icons";
import { type Anchor, openPopover } from "./popover";

export interface MenuAction {
  readonly label: string;
  readonly run: () => void;
  /** A second, quieter line. */
  readonly detail?: string;
  readonly icon?: IconName;
  readonly shortcut?: string;
  /** Set, true or false, on each of a group of choices. */
  readonly checked?: boolean;
  readonly disabled?: boolean;
  readonly danger?: boolean;
}

export type MenuItem = MenuAction | { readonly heading: string } | "separator";

export function openMenu(anchor: Anchor, items: readonly MenuItem[]): void {
  const { element } = openPopover(
    anchor,
    (close) =>
      html`<div role="menu" @keydown=${(event: KeyboardEvent) => onKey(event, close)}>
        ${items.map((item) => menuItem(item, close))}
      </div>`,
    "menu",
  );
  const first = (selector: string): HTMLElement | null => element.querySelector(selector);
  (first("[aria-checked=true]") ?? first("button:enabled"))?.focus();
}

export interface MenuButton {
  readonly label: string;
  /** Asked for on opening, so that the items are current. */
  readonly items: () => readonly MenuItem[];
  readonly icon?: IconName;
  /** Shows the icon alone; the label becomes its accessible name and tooltip. */
  readonly iconOnly?: boolean;
  readonly className?: string;
}

export function menuButton(button: MenuButton): TemplateResult {
  const { label, items, iconOnly, className = iconOnly ? "icon-button" : "quiet" } = button;
  // A press on the button closes its open menu before the click arrives, which must not reopen it.
  const press = ({ currentTarget }: Event): void => {
    const target = currentTarget as HTMLElement;
    target.toggleAttribute("data-closing", target.ariaExpanded === "true");
  };
  const click = ({ currentTarget, detail }: MouseEvent): void => {
    const target = currentTarget as HTMLElement;
    if (detail === 0 || !target.hasAttribute("data-closing")) openMenu(target, items());
  };
  return html`<button
    type="button"
    class=${className}
    aria-haspopup="menu"
    aria-label=${iconOnly ? label : nothing}
    title=${iconOnly ? label : nothing}
    @pointerdown=${press}
    @click=${click}
  >
    ${button.icon ? icon(button.icon) : nothing}
    ${iconOnly ? nothing : html`<span class="truncate">${label}</span>${icon("chevron-down")}`}
  </button>`;
}

function menuItem(item: MenuItem, close: () => void): TemplateResult {
  if (item === "separator") return html`<hr />`;
  if ("heading" in item) {
    return html`<div class="menu-heading" role="presentation">${item.heading}</div>`;
  }
  return html`<button
    type="button"
    role=${item.checked === undefined ? "menuitem" : "menuitemradio"}
    aria-checked=${item.checked ?? nothing}
    class=${item.danger ? "danger" : ""}
    tabindex="-1"
    ?disabled=${item.disabled}
    @pointermove=${(event: Event) => (event.currentTarget as HTMLElement).focus()}
    @click=${() => {
      close();
      item.run();
    }}
  >
    ${item.icon ? icon(item.icon) : nothing}
    <span class="menu-text">
      <span>${item.label}</span>
      ${item.detail ? html`<span class="hint">${item.detail}</span>` : nothing}
    </span>
    ${item.shortcut ? html`<kbd>${item.shortcut}</kbd>` : nothing}
    ${item.checked ? icon("check") : nothing}
  </button>`;
}

function onKey(event: KeyboardEvent, close: () => void): void {
  const { key } = event;
  const menu = event.currentTarget as HTMLElement;
  const buttons = [...menu.querySelectorAll<HTMLElement>("button:enabled")];
  const at = buttons.indexOf(document.activeElement as HTMLElement);
  const following = [...buttons.slice(at + 1), ...buttons.slice(0, at + 1)];
  if (key === "Tab" || key === "Escape") close();
  else if (key === "ArrowDown") following[0]?.focus();
  else if (key === "ArrowUp") buttons.at(at - 1)?.focus();
  else if (key === "Home") buttons[0]?.focus();
  else if (key === "End") buttons.at(-1)?.focus();
  else if (/^\S$/u.test(key) && !event.ctrlKey && !event.metaKey) {
    const starts = (button: HTMLElement): boolean =>
      button.innerText.trim().toLowerCase().startsWith(key.toLowerCase());
    following.find(starts)?.focus();
  } else return;
  event.preventDefault();
}
