import { html, type TemplateResult } from "lit";
import type { Comparisons } from "../../src/analysis/comparisons";
import {
  type Display,
  effectUnits,
  effectUnitSingular,
  formatList,
  formatMoney,
  formatNumber,
  formatPerEffect,
  strategyLabel,
} from "../../src/analysis/format";
import type { RankedStrategy } from "../../src/analysis/frontier";
import type { Increment } from "../../src/analysis/increment";
import type { Workbench } from "../state/workbench";
import { displayFor } from "./layout";
import type { Pin } from "./pin";
import { dataTable, effect, type Entry, money, numeric, strategy } from "./table";

export function capitalised(text: string): string {
  return text.replace(/^./u, (letter) => letter.toUpperCase());
}

/** A number only for a price paid for a gain. Anything else says what it is. */
export function icerEntry({ icer, quadrant }: Increment, display: Display): Entry | string {
  if (quadrant === "dearer_better") return money(icer, display);
  if (quadrant === "identical") return "No difference";
  if (quadrant !== "cheaper_worse") return capitalised(quadrant);
  const words = `saved per ${effectUnitSingular(display)} lost`;
  const amount = formatMoney(icer, display);
  return { value: `${amount} ${words}`, shown: html`${amount}<small>${words}</small>` };
}

export function ruledOut({ status, dominatedBy }: RankedStrategy, display: Display): Entry {
  const words = status === "dominated" ? "Dominated" : "Extendedly dominated";
  const by = `by ${formatList(dominatedBy.map((name) => strategyLabel(display, name)))}`;
  return { value: `${words} ${by}`, shown: html`<span title=${by}>${words}</span>` };
}

function withGhost(entry: Entry, pinned: Entry): Entry {
  if (pinned.value === null || pinned.shown === entry.shown) return entry;
  return { ...entry, shown: html`${entry.shown}<small title="Pinned">was ${pinned.shown}</small>` };
}

/** Two strategies stand side by side; more are ranked by cost, each against the last on the frontier. */
export function baseCaseTable(workbench: Workbench, base: Comparisons, pin?: Pin): TemplateResult {
  const display = displayFor(workbench);
  const { strategies, people, wtp, step } = base;
  const units = effectUnits(display);
  const ranked = strategies.length > 2;
  const steps = (row: RankedStrategy): (Entry | string)[] => {
    if (strategies.length === 1) return [];
    if (!ranked && step && row === strategies[1])
      return [money(step.cost, display), effect(step.effect, display), icerEntry(step, display)];
    if (ranked && row.status !== "frontier") return ["", "", ruledOut(row, display)];
    if (!ranked || row.versus === null) return ["", "", ""];
    const { incrementalCost: cost, incrementalEffect: gain, icer } = row;
    return [money(cost, display), effect(gain, display), money(icer, display)];
  };
  const rows = (ranked ? strategies.toSorted((a, b) => a.cost - b.cost) : strategies).map((row) => {
    const before = pin?.comparisons.strategies.find(({ name }) => name === row.name);
    const entry = (key: "cost" | "effect" | "nmb", show = money): Entry =>
      withGhost(show(row[key], display), show(before?.[key] ?? null, display));
    const name = strategy(row.name, display);
    return [name, entry("cost"), entry("effect", effect), ...steps(row), entry("nmb")];
  });
  const increments = strategies.length > 1 ? ["Incr. cost", `Incr. ${units}`, "ICER"] : [];
  return dataTable(workbench, {
    title: "Base case",
    head: ["Strategy", ...numeric("Cost", capitalised(units), ...increments, "Net benefit")],
    rows,
    note: [
      people === 1 ? "" : `Totals for ${formatNumber(people, display)} people.`,
      `Net benefit is at ${formatPerEffect(wtp, display)}.`,
      ranked ? "Increments are over the next cheaper strategy on the frontier." : "",
    ].join(" "),
  });
}
