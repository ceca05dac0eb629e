import { psaSizeOf } from "../analysis/psa-run";
import { QalyxError } from "../diagnostics/diagnostic";
import { noDecision } from "../engine/compiled-model";
import { drawsToCsv } from "../exchange/draws";
import { writeWhole } from "./files";
import type { OpenModel } from "./model-file";
import { printJson, printSections } from "./output";
import { baseTable, cellsTable, psaTables } from "./result-tables";

export interface OutputOptions {
  readonly json?: boolean;
  readonly drawsOut?: string;
}

/** Prints the base case and the PSA, and writes the draws if they are asked for. */
export async function printRun(open: OpenModel, { json, drawsOut }: OutputOptions): Promise<void> {
  const { model, display } = open;
  const base = await open.result("baseResults", {});
  const decides = base.strategies.length > 0;
  if (!decides && drawsOut !== undefined)
    throw new QalyxError(noDecision(model.strategies.size > 0 ? "cost or effect" : "strategies"));
  const psa =
    decides && psaSizeOf(model.psa).draws > 0 ? await open.result("psaResults", {}) : undefined;
  open.warn(psa?.warnings ?? []);
  if (drawsOut !== undefined)
    await writeWhole(drawsOut, drawsToCsv(await open.result("sample", {})));

  if (json) return printJson({ base, psa: psa?.results ?? null, warnings: open.warnings });
  printSections(
    model.title ? [model.title] : [],
    decides ? ["Base case", ...baseTable(base, display)] : cellsTable(base.cells, display),
    base.verdict === null ? [] : [base.verdict],
    ...(psa ? psaTables(psa.results, display) : []),
  );
}
