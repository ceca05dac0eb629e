import { html, nothing, type TemplateResult } from "lit";
import type { Editing, Panel } from "../editor-parts/editing";
import { simulationOf } from "./entries";
import { eventsForm } from "./events-form";
import { patientsForm } from "./patients-form";
import "./sample-size-view";
import { SIMULATION_VIEWS } from "./simulation-view";
import "./simulation.css";

/** The diagram of more than these does not fit under their form. */
const FEW_EVENTS = 5;

export function simulationPanels(editing: Editing): Panel[] {
  const { workbench, large } = editing;
  const view = (name: (typeof SIMULATION_VIEWS)[number], beside = false): TemplateResult =>
    html`<simulation-view
      .workbench=${workbench}
      .editing=${editing}
      .view=${name}
      ?beside=${beside}
    ></simulation-view>`;
  return [
    {
      label: "Events",
      render: () =>
        html`${eventsForm(editing)}${large && simulationOf(editing).events.size <= FEW_EVENTS ? view("Diagram", true) : nothing}`,
    },
    { label: "Patients", render: () => patientsForm(editing) },
    ...SIMULATION_VIEWS.map((label) => ({ label, render: () => view(label) })),
    {
      label: "Sample size",
      render: () =>
        html`<sample-size-view .workbench=${workbench} .editing=${editing}></sample-size-view>`,
    },
  ];
}
