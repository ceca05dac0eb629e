import { type Command, InvalidArgumentError } from "commander";
import { evppiOf } from "../../analysis/evppi";
import { nameIn } from "../../analysis/sensitivity/levers";
import type { NestedEvppi } from "../../analysis/sensitivity/nested";
import { QalyxError } from "../../diagnostics/diagnostic";
import { MOST_NESTED_DRAWS, type NestedSettings } from "../../model/analysis";
import { informationOf } from "../information";
import { type CheckedEvppi, evppiJson, evppiTables } from "../information-tables";
import { type OpenModel, withModel } from "../model-file";
import { modelCommand, type ModelOptions, wholeNumber } from "../options";
import { printJson, printSections } from "../output";

interface Options extends ModelOptions, NestedSettings {
  readonly group?: readonly string[][];
  readonly nested?: boolean;
}

function addGroup(text: string, earlier: readonly string[][] = []): string[][] {
  const names = text
    .split(/,(?![^[]*])/)
    .map(nameIn)
    .filter(Boolean);
  if (names.length > 0) return [...earlier, names];
  throw new InvalidArgumentError("Name its inputs, with commas between them.");
}

/** An input that cannot be checked alone does not keep the others from being checked. */
async function nestedOf(open: OpenModel, settings: NestedSettings): Promise<NestedEvppi | null> {
  try {
    const nested = await open.result("nestedEvppi", settings);
    const message = `${nested.invalid} nested runs for ${nested.cells.join(" + ")} were invalid and are left out.`;
    if (nested.invalid > 0)
      open.warn([{ code: "invalid-draws", message, remedy: "This may bias the result." }]);
    return nested;
  } catch (error) {
    if (!(error instanceof QalyxError) || error.diagnostics[0].code !== "dependent-inputs")
      throw error;
    open.warn(error.diagnostics);
    return null;
  }
}

export function register(program: Command): void {
  const draws = wholeNumber(2, MOST_NESTED_DRAWS);
  modelCommand(program, "evppi", "estimate the value of learning each input, or groups of them")
    .option("--group <a,b>", "inputs that are learnt together; may be repeated", addGroup)
    .option("--nested", "check each estimate by nested Monte Carlo")
    .option("--outer <n>", "draws of the inputs learnt; implies --nested", draws)
    .option("--inner <n>", "draws of the others for each; implies --nested", draws)
    .action((file: string, options: Options) =>
      withModel(file, options, async (open) => {
        const { wtp, scale } = await informationOf(open);
        const { evpi, evppi } = evppiOf(await open.result("sample", {}), wtp, options.group);
        const saved = open.model.analysis?.nested;
        const { outer = saved?.outer, inner = saved?.inner } = options;
        const checks = options.nested ?? options.outer ?? options.inner;
        const entries: CheckedEvppi[] = [];
        for (const entry of evppi) {
          const nested = checks
            ? await nestedOf(open, { cells: entry.cells, outer, inner })
            : undefined;
          entries.push({ ...entry, nested });
        }
        if (options.json)
          printJson({ wtp, ...evppiJson(evpi, entries, scale), warnings: open.warnings });
        else printSections(...evppiTables(evpi, entries, scale, open.display));
      }),
    );
}
