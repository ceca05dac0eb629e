// The analyses' settings, each beside the view that it changes.
import { html, nothing } from "lit";
import { strategyLabel } from "../../src/analysis/format";
import { pairOf } from "../../src/analysis/result-settings";
import { choiceControl, type Choices, formulaControl } from "../settings/fields";
import type { Workbench } from "../state/workbench";
import { displayFor, inline } from "./layout";

function strategyChoices(workbench: Workbench): Choices {
  const display = displayFor(workbench);
  return [...display.labels.keys()].map((name) => [name, strategyLabel(display, name)]);
}

export function comparatorControl(workbench: Workbench): unknown {
  const choices = strategyChoices(workbench);
  if (choices.length < 2) return nothing;
  const setting = { path: ["analysis", "comparator"], label: "Against" };
  return inline(setting.label, choiceControl(workbench, setting, choices));
}

/** The comparator and, where there is a choice, the strategy set against it. */
export function pairControls(workbench: Workbench): unknown {
  const others = strategyChoices(workbench).toSpliced(pairOf(workbench.shown).comparator, 1);
  const setting = { path: ["analysis", "strategy"], label: "Strategy" };
  return html`${
    others.length > 1 ? inline(setting.label, choiceControl(workbench, setting, others)) : nothing
  }
  ${comparatorControl(workbench)}`;
}

export function colourControl(workbench: Workbench): unknown {
  const setting = { path: ["analysis", "colour_by"], label: "Colour by" };
  const choices: Choices = [
    ["strategy", "Strategy"],
    ["cost_effectiveness", "Cost-effectiveness"],
  ];
  return inline(setting.label, choiceControl(workbench, setting, choices));
}

export function formulaOption(
  workbench: Workbench,
  key: "max_wtp" | "precision" | "life_years",
  label: string,
): unknown {
  const setting = { path: ["analysis", key], label, placeholder: "Automatic" };
  return inline(label, formulaControl(workbench, setting));
}

export function highestThresholdControl(workbench: Workbench): unknown {
  return formulaOption(workbench, "max_wtp", "Highest threshold");
}
