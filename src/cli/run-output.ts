import { psaSizeOf } from "../analysis/psa-run";
import type { BaseNoise } from "../analysis/simulation/base-noise";
import type { PsaNoise } from "../analysis/simulation/psa-noise";
import { QalyxError } from "../diagnostics/diagnostic";
import { noDecision } from "../engine/compiled-model";
import { drawsToCsv } from "../exchange/draws";
import { writeWhole } from "./files";
import type { OpenModel } from "./model-file";
import { printJson, printSections } from "./output";
import { baseTable, cellsTable, psaTables } from "./result-tables";
import { noiseShareLine, noiseTable } from "./simulation-tables";

export interface OutputOptions {
  readonly json?: boolean;
  readonly drawsOut?: string;
}

interface PatientNoise {
  readonly base: Omit<BaseNoise, "warnings">;
  readonly psa: Omit<PsaNoise, "warnings"> | null;
}

/** Undefined for a model without a simulation. */
async function patientNoiseOf(
  open: OpenModel,
  withPsa: boolean,
): Promise<PatientNoise | undefined> {
  const { warnings, ...base } = await open.result("patientNoise", {});
  if (base.patients.size === 0) return undefined;
  open.warn(warnings);
  const inDraws = withPsa ? await open.result("psaPatientNoise", {}) : null;
  if (!inDraws) return { base, psa: null };
  const { warnings: further, ...psa } = inDraws;
  open.warn(further);
  return { base, psa };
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
  const noise = await patientNoiseOf(open, psa !== undefined);
  if (drawsOut !== undefined)
    await writeWhole(drawsOut, drawsToCsv(await open.result("sample", {})));

  if (json)
    return printJson({
      base,
      psa: psa?.results ?? null,
      patient_noise: noise,
      warnings: open.warnings,
    });
  printSections(
    model.title ? [model.title] : [],
    decides ? ["Base case", ...baseTable(base, display)] : cellsTable(base.cells, display),
    noise ? noiseTable(noise.base, display) : [],
    base.verdict === null ? [] : [base.verdict],
    ...(psa ? psaTables(psa.results, display) : []),
    noise?.psa ? [noiseShareLine(noise.psa, display)] : [],
  );
}
