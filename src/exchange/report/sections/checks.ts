import type { Check } from "../../../analysis/checks/checks";
import { gravestFirst, STATUS_WORDS, summaryOf } from "../../../analysis/checks/finding";
import { type Content, paragraph, table, tag, warnings } from "../markup";
import { attempt, type Reporting, sentencesOf } from "../reporting";

export function checksOf({ result, options }: Reporting): Promise<Check[]> {
  return result("checks", { inScenario: options.scenario !== undefined });
}

export async function checks(report: Reporting): Promise<Content> {
  const faults = await report.result("faults", {});
  const results = await attempt("The checks", async () => {
    const all = await checksOf(report);
    return [
      paragraph([
        "These test the model's arithmetic and completeness. They cannot show that its structure and inputs suit the question.",
      ]),
      table({
        title: `Checks: ${summaryOf(all)}`,
        head: ["Check", "Result", "Finding"],
        rows: gravestFirst(all).map(({ title, status, detail }) => [
          title,
          tag(`b.${status}`, STATUS_WORDS[status]),
          detail,
        ]),
        layout: "checks",
      }),
    ];
  });
  return [results, warnings(sentencesOf([...faults.errors, ...faults.warnings]))];
}
