import { html, nothing, type TemplateResult } from "lit";

export interface Tab<Id extends string> {
  readonly id: Id;
  readonly label: string;
  /** A count of things that need attention. */
  readonly badge?: number;
}

/** The caller draws the active tab's content in an element with role "tabpanel". */
export function tabs<Id extends string>(
  label: string,
  items: readonly Tab<Id>[],
  active: Id,
  select: (id: Id) => void,
): TemplateResult {
  const onKey = (event: KeyboardEvent): void => {
    const at = items.findIndex(({ id }) => id === active);
    const to = { ArrowLeft: at - 1, ArrowRight: at + 1, Home: 0, End: -1 }[event.key];
    if (to === undefined) return;
    event.preventDefault();
    const index = (to + items.length) % items.length;
    select(items[index].id);
    ((event.currentTarget as HTMLElement).children[index] as HTMLElement).focus();
  };
  return html`<div role="tablist" aria-label=${label} @keydown=${onKey}>
    ${items.map(
      ({ id, label, badge }) =>
        html`<button
          type="button"
          role="tab"
          aria-selected=${id === active}
          tabindex=${id === active ? 0 : -1}
          @click=${() => select(id)}
        >
          ${label}${badge ? html`<span class="badge error">${badge}</span>` : nothing}
        </button>`,
    )}
  </div>`;
}
