import { type Command, InvalidArgumentError } from "commander";
import { type Evppi, evppiOf } from "../../analysis/evppi";
import { formatMoney } from "../../analysis/format";
import type { Scale } from "../../analysis/information";
import { nameIn } from "../../analysis/sensitivity/levers";
import type { NestedEvppi } from "../../analysis/sensitivity/nested";
import { QalyxError } from "../../diagnostics/diagnostic";
import { MOST_NESTED_DRAWS, type NestedSettings } from "../../model/analysis";
import { informationOf, scaled } from "../information";
import { type OpenModel, withModel } from "../model-file";
import { modelCommand, type ModelOptions, wholeNumber } from "../options";
import { printJson, printSections, table } from "../output";

interface Options extends ModelOptions, NestedSettings {
  readonly group?: readonly string[][];
  readonly nested?: boolean;
}

type Entry = Evppi & { readonly nested?: NestedEvppi | null };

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

function printTable(
  { display }: OpenModel,
  evpi: number | null,
  entries: Entry[],
  scale: Scale,
): void {
  const each = (value?: number | null): string =>
    formatMoney(scaled(value ?? null, scale).per_person, display);
  const everyone = (value: number | null): string[] =>
    scale.population === null ? [] : [formatMoney(scaled(value, scale).population, display)];
  const checks = entries.some(({ nested }) => nested !== undefined)
    ? ["Nested", "SE", "Low estimate"]
    : [];
  const rows = entries
    .toSorted((a, b) => (b.value ?? 0) - (a.value ?? 0))
    .map(({ cells, value, se, nested }) => [
      cells.join(" + "),
      each(value),
      each(se),
      ...everyone(value),
      ...[nested?.value, nested?.se, nested?.lower].slice(0, checks.length).map(each),
    ]);
  const population = everyone(evpi);
  printSections(
    [
      `EVPI: ${each(evpi)} per person${population.map((text) => `, ${text} for the population`).join("")}`,
    ],
    table(
      ["Input", "EVPPI per person", "SE", ...population.map(() => "Population"), ...checks],
      rows,
    ),
  );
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
        const entries: Entry[] = [];
        for (const entry of evppi) {
          const nested = checks
            ? await nestedOf(open, { cells: entry.cells, outer, inner })
            : undefined;
          entries.push({ ...entry, nested });
        }
        if (!options.json) return printTable(open, evpi, entries, scale);
        const whole = scaled(evpi, scale);
        printJson({
          wtp,
          evpi,
          evpi_per_person: whole.per_person,
          evpi_population: whole.population,
          evppi: entries.map(({ nested, ...entry }) => ({
            ...entry,
            ...scaled(entry.value, scale),
            nested: nested && { ...nested, cells: undefined },
          })),
          warnings: open.warnings,
        });
      }),
    );
}
