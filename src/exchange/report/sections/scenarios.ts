import {
  capitalised,
  type Display,
  effectUnits,
  formatEffect,
  formatMoney,
  formatPercent,
  formatPerEffect,
  strategyLabel,
} from "../../../analysis/format";
import { pairOf } from "../../../analysis/result-settings";
import type { ScenarioResult } from "../../../analysis/sensitivity/scenarios";
import type { Estimate } from "../../../analysis/sensitivity/noise";
import { errorOf, formatError, NOISE_NOTE } from "../../../analysis/sensitivity/words";
import { scenariosChart } from "../../../charts/scenarios";
import type { Scenario } from "../../../model/types";
import {
  absent,
  code,
  type Content,
  numeric,
  paragraph,
  small,
  table,
  tag,
  warnings,
} from "../markup";
import { attempt, type Reporting, sentencesOf, strategyName } from "../reporting";
import { incrementTexts, incrementTitles } from "./base-case";
import { formulaLines } from "./calculations";

function changesOf({ cells, timeline, decision }: Scenario): Content {
  const change = (name: string, to: Content): Content =>
    tag("div.change", [code(name), "=", tag("span", to)]);
  return [
    [...(cells ?? [])].map(([name, cell]) => change(name, formulaLines(cell))),
    Object.entries({ ...timeline, ...decision }).map(([key, value]) => change(key, code(value))),
  ];
}

function withErrors(increment: Estimate, display: Display): Content[] {
  const texts = incrementTexts(increment, display);
  return (["cost", "effect", "icer", "nmb"] as const).map((measure, at) => {
    const error = errorOf(increment, measure);
    return [texts[at], small(error !== undefined && formatError(error, measure, display))];
  });
}

function resultsTable(
  report: Reporting,
  all: readonly ScenarioResult[],
  kind: "base" | "psa",
): Content {
  const { display, strategies, model } = report;
  if (all.every((scenario) => !scenario[kind])) return undefined;
  const [alone, several] = [strategies.length === 1, strategies.length > 2];
  const titles = alone
    ? ["Cost", capitalised(effectUnits(display))]
    : [...incrementTitles(display), ...(kind === "psa" ? ["Chance best"] : [])];
  const head = [
    "Scenario",
    ...(several ? ["Strategy"] : []),
    ...numeric(...titles),
    ...(alone ? [] : ["Best"]),
  ];
  const rows = all.flatMap(({ label, wtp = null, [kind]: outcomes }): Content[][] => {
    const own = wtp !== null && wtp !== all[0].wtp && `at ${formatPerEffect(wtp, display)}`;
    const title = [label, small(own)];
    if (!outcomes) return [[title, ...head.slice(2).map(() => ""), "No result"]];
    const [{ cost, effect }] = outcomes.strategies;
    if (alone) return [[title, formatMoney(cost, display), formatEffect(effect, display)]];
    return outcomes.strategies
      .filter(({ increment }) => increment)
      .map(({ name, increment, probabilityBest = null }, at) => [
        at === 0 && title,
        ...(several ? [strategyName(report, name)] : []),
        ...withErrors(increment!, display),
        ...(kind === "psa" ? [formatPercent(probabilityBest, display, 1)] : []),
        at === 0 && strategyLabel(display, outcomes.best),
      ]);
  });
  const { strategy, comparator } = pairOf(model);
  const label = (at: number): string => strategyLabel(display, strategies[at]);
  const isSimulated = all.some((one) =>
    one[kind]?.strategies.some(({ increment }) => increment?.se),
  );
  return table({
    title:
      kind === "psa" ? "Scenario results: means over the draws" : "Scenario results at base values",
    head,
    rows,
    note:
      !alone &&
      `${several ? "Each strategy" : label(strategy)} against ${label(comparator)}.${isSimulated ? ` ${NOISE_NOTE}` : ""}`,
  });
}

export async function scenarios(report: Reporting): Promise<Content> {
  const { original, options, display } = report;
  if (original.scenarios.size === 0) return absent("The model has no scenarios.");
  const definitions = table({
    title: "What each scenario changes",
    head: ["Scenario", "Changes"],
    rows: [...original.scenarios].map(([name, one]) => [one.label || name, changesOf(one)]),
    layout: "formulas",
  });
  const results = await attempt("The scenarios' results", async () => {
    const all = await report.result("scenarios", {
      probabilistic: original.analysis?.scenario_results === "probabilistic",
      document: original,
      options: { ...options, scenario: undefined },
    });
    const faults = all.flatMap(({ label, errors, warnings: cautions }) =>
      sentencesOf([...errors, ...cautions]).map((sentence) => `${label}. ${sentence}`),
    );
    return [
      resultsTable(report, all, "base"),
      resultsTable(report, all, "psa"),
      warnings(faults),
      report.strategies.length > 1 &&
        all.some(({ base }) => base) &&
        report.figure(
          "Incremental net benefit by scenario",
          (size) => scenariosChart(all, display, size),
          {
            height: 90 + 24 * all.length,
          },
        ),
    ];
  });
  return [
    options.scenario !== undefined &&
      paragraph("Here the base case is the model without a scenario, and each is applied to that."),
    definitions,
    results,
  ];
}
