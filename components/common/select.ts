import { html, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";

export type Option<T = string> = readonly [value: T, text: string];

/** The browser lays out every option in full, however narrow the box. */
const LONGEST_TEXT = 200;

export function select<T>(
  label: string,
  options: readonly Option<T>[],
  chosen: T,
  choose: (value: T) => unknown,
): TemplateResult {
  const onChange = ({ target }: Event): unknown =>
    choose(options[(target as HTMLSelectElement).selectedIndex][0]);
  const option = ([value, text]: Option<T>): TemplateResult =>
    html`<option value=${String(value)} .selected=${live(value === chosen)}>
      ${text.length > LONGEST_TEXT ? `${text.slice(0, LONGEST_TEXT)}…` : text}
    </option>`;
  return html`<select aria-label=${label} @change=${onChange}>
    ${options.map(option)}
  </select>`;
}
