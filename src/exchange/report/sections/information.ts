import {
  formatMoney,
  formatNumber,
  formatPercent,
  formatPerEffect,
} from "../../../analysis/format";
import { evpiChart } from "../../../charts/thresholds";
import { cellName } from "../cell-words";
import { absent, type Content, numeric, paragraph, table } from "../markup";
import { attempt, noComparison, type Reporting } from "../reporting";
import { noPsa } from "./psa";

async function ranking(report: Reporting, of: "inputs" | "groups"): Promise<Content> {
  const { display, model } = report;
  const { ranked, scale } = await report.result("evppiRanking", { of });
  if (ranked.length === 0) return undefined;
  if (ranked.every(({ perPerson }) => perPerson === null))
    return absent(`The PSA has too few draws to estimate the value of its ${of}.`);
  const valued = ranked.filter(({ perPerson }) => perPerson !== 0);
  if (valued.length === 0)
    return paragraph(
      `None of the ${of} would change the choice by itself, though several together may.`,
    );
  const inAll = scale.affected !== null;
  const titles = ["Per person", "SE", "Of the EVPI", ...(inAll ? ["Population"] : [])];
  return table({
    title: `Expected value of partial perfect information (EVPPI): ${of}`,
    head: [of === "inputs" ? "Input" : "Group", ...numeric(...titles)],
    rows: valued.map(({ name, perPerson, se, shareOfEvpi, forPopulation }) => [
      of === "inputs" ? cellName(name, { label: model.cells.get(name)?.label }) : name,
      formatMoney(perPerson, display),
      formatMoney(se, display),
      formatPercent(shareOfEvpi, display, 1),
      ...(inAll ? [formatMoney(forPopulation, display)] : []),
    ]),
    note: [
      "Estimated by regression on the PSA's draws.",
      valued.length < ranked.length &&
        ` It is 0 for the rest: ${ranked.length - valued.length} of ${ranked.length} ${of}.`,
    ],
  });
}

export async function information(report: Reporting): Promise<Content> {
  const { display, result } = report;
  const unable = noComparison(report);
  if (unable) return unable;
  const reason = await noPsa(report);
  if (reason) return absent(`This needs the draws of a PSA. ${reason}`);
  const { curves, wtp, scale, perPerson, forPopulation } = await result("evpi", {});
  const basis = { factor: scale.person, label: "per person" };
  return [
    paragraph([
      `At ${formatPerEffect(wtp, display)}, the expected value of perfect information (EVPI) is ${formatMoney(perPerson, display)} per person`,
      scale.affected !== null &&
        `, or ${formatMoney(forPopulation, display)} for the ${formatNumber(scale.affected, display)} people affected (discounted)`,
      perPerson === 0
        ? ". The same strategy is best in every draw, so no information would change the choice."
        : ". No research into this decision can be worth more than that.",
    ]),
    report.figure(
      "EVPI by threshold",
      (options) => evpiChart(curves, display, { ...options, wtp, basis }),
      { height: 250 },
    ),
    perPerson !== 0 && [
      await attempt("The EVPPI of each input", () => ranking(report, "inputs")),
      await attempt("The EVPPI of each group", () => ranking(report, "groups")),
    ],
  ];
}
