import { html, nothing, type TemplateResult } from "lit";
import { keyed } from "lit/directives/keyed.js";
import { fold } from "../../src/formula/names";
import { icon } from "../common/icons";
import { textField } from "../common/text-field";
import { actionsButton, labelled } from "../editor-parts/controls";
import type { Editing } from "../editor-parts/editing";
import { field, footer } from "../editor-parts/grid";
import { actionsForm, addActionButton } from "./actions-form";
import {
  chosenEvent,
  enlargeButton,
  entryAdder,
  localItems,
  namesOf,
  rename,
  simulationOf,
} from "./entries";

/** The events in their order for ties, beside the form of the chosen one. */
export function eventsForm(editing: Editing): TemplateResult {
  const names = namesOf(editing, "event");
  const event = chosenEvent(editing);
  const added = (name: string): void => {
    editing.choose({ item: names.length });
    editing.focusOn(`First time of ${name}`);
  };
  const tie = html`<span class="hint truncate"
    >Of two events at one time, the upper in the list is first.</span
  >`;
  return html`<div class="events-form">
      ${
        event === undefined
          ? html`<p class="empty-state">Add the first event below, such as death.</p>`
          : [eventList(editing, names, event), keyed(editing.item, eventForm(editing, event))]
      }
    </div>
    ${footer(html`${entryAdder(editing, "event", added)}${event === undefined ? nothing : addActionButton(editing, event)}${tie}`, enlargeButton(editing))}`;
}

function eventList(editing: Editing, names: readonly string[], chosen: string): TemplateResult {
  const errors = editing.workbench.sheet.cells.get(editing.name)?.errors ?? [];
  const faulty = new Set(
    errors.flatMap(({ path }) => (path?.[3] === "events" ? fold(String(path[4])) : [])),
  );
  const onKey = (event: KeyboardEvent): void => {
    const at = names.indexOf(chosen);
    const item = { ArrowUp: at - 1, ArrowDown: at + 1, Home: 0, End: names.length - 1 }[event.key];
    if (item === undefined || !(item in names)) return;
    event.preventDefault();
    editing.choose({ item });
    ((event.currentTarget as HTMLElement).children[item] as HTMLElement).focus();
  };
  return html`<div class="event-list" role="listbox" aria-label="Events" @keydown=${onKey}>
    ${names.map(
      (name, item) =>
        html`<div
          role="option"
          tabindex=${name === chosen ? 0 : -1}
          aria-selected=${name === chosen}
          title=${simulationOf(editing).events.get(name)!.label ?? name}
          @click=${() => editing.choose({ item })}
        >
          <span class="mono truncate">${name}</span>
          ${faulty.has(fold(name)) ? html`${icon("error")}<span class="visually-hidden">has an error</span>` : nothing}
        </div>`,
    )}
  </div>`;
}

function eventForm(editing: Editing, event: string): TemplateResult {
  const path = [...editing.path, "events", event];
  const name = textField({
    label: `Name of event ${event}`,
    value: event,
    className: "mono",
    commit: (to) => rename(editing, event, to),
  });
  const label = textField({
    label: `Label of event ${event}`,
    value: simulationOf(editing).events.get(event)!.label ?? "",
    commit: (text) => editing.workbench.set([...path, "label"], text || undefined),
  });
  return html`<div class="event-form">
    <div class="simulation-fields event-fields">
      ${labelled("Name", name)}${labelled("Label", label)}
      <div class="field first-time">
        <span>First time, in years from the start</span>
        ${field(editing, [...path, "first"], `First time of ${event}`, { optional: true, placeholder: "only when an action schedules it" })}
      </div>
      ${actionsButton(`Actions for event ${event}`, () => localItems(editing, "event", event))}
    </div>
    ${actionsForm(editing, event)}
  </div>`;
}
