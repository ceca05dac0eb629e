// A fit is reported by its estimates. No patient's row is printed.
import { formatList, formatNumber, strategyLabel } from "../../../analysis/format";
import type { ArmSummary } from "../../../cells/fit-summary";
import { extrapolationChart } from "../../../charts/fitted-curves";
import type { FitSummary } from "../../../graph/survival-queries";
import type { Cell } from "../../../model/types";
import { coefficientNames, FIT_FAMILIES, familyLabel } from "../../../stats/survival-fit";
import { cellHeading, fixedText, valueText } from "../cell-words";
import { code, type Content, numeric, paragraph, type Row, table } from "../markup";
import { attempt, type Reporting } from "../reporting";
import { icerText } from "./base-case";

function familyTable(report: Reporting, trial: FitSummary): Content {
  const { display } = report;
  const rowsOf = (arm: ArmSummary): Row[] =>
    FIT_FAMILIES.map((family) => {
      const own = arm.families.get(family);
      if (!own) return [`${familyLabel(family)} (did not converge)`, "", "", "", ""];
      const figures = [
        ...[own.aic, own.bic].map((value) => fixedText(report, value, 1)),
        ...[own.median, own.restrictedMean].map((value) => fixedText(report, value, 2)),
      ];
      return trial.inUse.includes(family)
        ? { total: [`${familyLabel(family)} (in use)`, ...figures] }
        : [familyLabel(family), ...figures];
    });
  const mean = `Mean to year ${formatNumber(trial.horizon, display)}`;
  return table({
    title: "The families compared",
    head: ["Family", ...numeric("AIC", "BIC", "Median", mean)],
    rows: trial.arms.flatMap((arm) => [
      {
        group: `${arm.name}: ${arm.patients} patients, ${arm.events} events, followed for up to ${formatNumber(arm.followUp, display, 3)} ${trial.unit}`,
      },
      ...rowsOf(arm),
    ]),
    note: `Survival is in years, undiscounted. AIC and BIC are for ${trial.joint ? "all arms together" : "each arm"}; the lowest fits best.`,
    layout: "dense",
  });
}

function coefficients(report: Reporting, trial: FitSummary): Content {
  const effects = trial.joint ? trial.arms.slice(1).map(({ name }) => name) : [];
  const arms = trial.joint ? trial.arms.slice(0, 1) : trial.arms;
  return trial.inUse.map((family) => {
    const names = [...coefficientNames(family), ...effects];
    const rows = arms.flatMap(({ name, families }): Row[] => {
      const own = families.get(family);
      if (!own) return [];
      const lines = names.map((term, row) => [
        code(term),
        ...[
          own.coefficients[row],
          own.standardErrors[row],
          ...names.map((_, column) => own.covariance[row][column] ?? own.covariance[column][row]),
        ].map((value) => valueText(report, value)),
      ]);
      return arms.length > 1 ? [{ group: name }, ...lines] : lines;
    });
    return table({
      title: `${familyLabel(family)} coefficients`,
      head: ["Term", ...numeric("Estimate", "SE", ...names.map((name) => `Cov. with ${name}`))],
      rows,
      note: `For time in ${trial.unit}. The PSA draws each fit's coefficients together, from a multivariate normal.`,
      layout: "dense",
    });
  });
}

async function resultsByFamily(report: Reporting, cell: string): Promise<Content> {
  const { display } = report;
  const { strategy, comparator, increments } = await report.result("fitIncrements", { cell });
  if (increments.size === 0) return undefined;
  return table({
    title: `${strategyLabel(display, strategy)} against ${strategyLabel(display, comparator)}, under each family`,
    head: ["Family", ...numeric("ICER")],
    rows: FIT_FAMILIES.map((family) => {
      const increment = increments.get(family);
      return [familyLabel(family), increment ? icerText(increment, display) : "No result"];
    }),
    layout: "dense",
  });
}

export async function fit(report: Reporting, name: string, cell: Cell): Promise<Content> {
  const trial = await report.result("fit", { cell: name });
  const span = trial.spans[1] ?? trial.spans[0];
  const how = trial.joint ? "to all arms together, with arm as a covariate" : "to each arm alone";
  return [
    cellHeading(name, cell, "Survival fit"),
    paragraph(
      `Curves were fitted by maximum likelihood, ${how}. The model uses: ${formatList(trial.inUse.map(familyLabel))}.`,
    ),
    trial.arms.map((arm) =>
      report.figure(
        `Fitted curves: ${arm.name}`,
        (options) =>
          extrapolationChart({ trial, arm, span, stressed: trial.inUse }, report.display, options),
        { height: 270 },
      ),
    ),
    familyTable(report, trial),
    coefficients(report, trial),
    await attempt("The results by family", () => resultsByFamily(report, name)),
  ];
}
