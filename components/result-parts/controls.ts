// The analyses' settings, each beside the view that it changes.
import { nothing } from "lit";
import { strategyLabel } from "../../src/analysis/format";
import { type Pair, pairOf } from "../../src/analysis/result-settings";
import { type Option, select } from "../common/select";
import { choiceControl, type Choices, formulaControl } from "../settings/fields";
import type { Workbench } from "../state/workbench";
import { displayFor, inline } from "./layout";

/** It shows the strategy in force, which a saved name need not spell exactly. */
function strategySelect(workbench: Workbench, role: keyof Pair, label: string): unknown {
  const [display, pair] = [displayFor(workbench), pairOf(workbench.shown)];
  const names = [...display.labels.keys()];
  const offered = role === "strategy" ? names.toSpliced(pair.comparator, 1) : names;
  if (offered.length < 2) return nothing;
  const options = offered.map((name): Option => [name, strategyLabel(display, name)]);
  const choose = (name: string): unknown => workbench.set(["analysis", role], name);
  return inline(label, select(label, options, names[pair[role]], choose));
}

export function comparatorControl(workbench: Workbench): unknown {
  return strategySelect(workbench, "comparator", "Against");
}

/** The comparator and, where there is a choice, the strategy set against it. */
export function pairControls(workbench: Workbench): unknown {
  return [strategySelect(workbench, "strategy", "Strategy"), comparatorControl(workbench)];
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
