import type { StateRow, StateTable } from "../../../analysis/by-state";
import {
  capitalised,
  effectUnits,
  formatEffect,
  formatMoney,
  formatNumber,
  strategyLabel,
} from "../../../analysis/format";
import { difference } from "../../../analysis/increment";
import type { Occupancy, Trace } from "../../../analysis/occupancy";
import { pairOf } from "../../../analysis/result-settings";
import { occupancyChart } from "../../../charts/occupancy";
import { fixedText } from "../cell-words";
import { absent, type Content, numeric, type Row, table, warnings } from "../markup";
import { attempt, type Reporting, sentencesOf } from "../reporting";
import { simulatedEvents } from "./simulation";

function stateTable(report: Reporting, { measure, rows, total }: StateTable): Content {
  const { display, strategies } = report;
  const format = measure === "cost" ? formatMoney : formatEffect;
  const titles = {
    cost: "Cost",
    effect: capitalised(effectUnits(display)),
    life_years: "Life years",
  };
  const { strategy, comparator } = pairOf(report.model);
  const isPair = strategies.length === 2;
  const line = (label: string, amounts: StateRow["discounted"]): Content[] => [
    label,
    ...[...amounts, ...(isPair ? [difference(amounts[strategy], amounts[comparator])] : [])].map(
      (one) => format(one, display),
    ),
  ];
  const labels = strategies.map((name) => strategyLabel(display, name));
  const isDiscounted = total.discounted.some((amount, at) => amount !== total.undiscounted[at]);
  return table({
    title: `${titles[measure]} by state${isDiscounted ? ", discounted" : ""}`,
    head: ["State", ...numeric(...labels, ...(isPair ? ["Increment"] : []))],
    rows: [
      ...rows.map(({ label, discounted }) => line(label, discounted)),
      { total: line("Total", total.discounted) },
      ...(isDiscounted ? [line("Total, undiscounted", total.undiscounted)] : []),
    ],
  });
}

function occupancy(report: Reporting, { years, chosen }: Occupancy, trace: Trace): Content {
  const { display, strategies } = report;
  const labelAt = (at: number): string =>
    strategies.length > 0 ? strategyLabel(display, strategies[at]) : "The cohort";
  const figures = trace.amounts.map((amounts, at) => {
    const states = trace.states.map((state, place) => ({ ...state, values: amounts[place] }));
    return report.figure(
      `Occupancy: ${labelAt(at)}`,
      (options) => occupancyChart({ years, states }, display, options),
      { half: trace.amounts.length > 1, height: 250 },
    );
  });
  const rows = trace.amounts.flatMap((amounts, at): Row[] => [
    { group: labelAt(at) },
    ...trace.states.map(({ label }, state) => [
      label,
      ...chosen.map((cycle) => fixedText(report, amounts[state][cycle], 3)),
    ]),
  ]);
  const times = chosen.map((cycle) => `Year ${formatNumber(years[cycle], display)}`);
  return [
    figures,
    table({
      title: `Where the cohort is: ${trace.label}`,
      head: ["State", ...numeric(...times)],
      rows,
      note: "At those times, with no half-cycle correction.",
      layout: "dense",
    }),
  ];
}

async function byState(report: Reporting): Promise<Content> {
  const { tables, occupancy: all } = await report.result("byState", {});
  return [
    tables.map((one) => stateTable(report, one)),
    all.traces.map((trace) => occupancy(report, all, trace)),
    warnings(sentencesOf(all.faults)),
  ];
}

export async function breakdowns(report: Reporting): Promise<Content> {
  const cells = [...report.model.cells];
  const parts: Content[] = [];
  if (cells.some(([, cell]) => cell.markov ?? cell.partition))
    parts.push(await attempt("The results by state", () => byState(report)));
  for (const [name, cell] of cells)
    if (cell.simulation)
      parts.push(await attempt(`The events of ${name}`, () => simulatedEvents(report, name, cell)));
  if (parts.length > 0) return parts;
  const trees = cells.some(([, cell]) => cell.tree);
  return absent([
    "The model has no states or events to split its results by.",
    trees && " The diagrams under Structure give the expected values at each branch.",
  ]);
}
