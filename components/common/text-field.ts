import { html, nothing, type TemplateResult } from "lit";
import type { Diagnostic } from "../../src/diagnostics/diagnostic";

export interface TextField {
  readonly label: string;
  readonly value: string;
  /** Gets the trimmed text. If it is refused, it stays in the box, marked. */
  readonly commit: (text: string) => Diagnostic | undefined;
  readonly placeholder?: string;
  readonly className?: string;
  /** The id of a datalist. */
  readonly list?: string;
  readonly multiline?: boolean;
}

/** Plain text that commits on Enter or on leaving, and is restored by Escape. */
export function textField(field: TextField): TemplateResult {
  const { label, value, placeholder = nothing, className = nothing } = field;
  const change = (event: Event): void => {
    const input = event.target as HTMLInputElement;
    const text = input.value.trim();
    input.ariaInvalid = text !== value && field.commit(text) ? "true" : null;
  };
  const onKey = (event: KeyboardEvent): void => {
    const input = event.target as HTMLInputElement;
    if (event.key === "Escape") [input.value, input.ariaInvalid] = [value, null];
  };
  return field.multiline
    ? html`<textarea
        rows="3"
        aria-label=${label}
        placeholder=${placeholder}
        .value=${value}
        @change=${change}
        @keydown=${onKey}
      ></textarea>`
    : html`<input
        class=${className}
        aria-label=${label}
        placeholder=${placeholder}
        list=${field.list ?? nothing}
        autocomplete="off"
        spellcheck="false"
        .value=${value}
        @change=${change}
        @keydown=${onKey}
      />`;
}
