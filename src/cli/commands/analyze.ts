import type { Command } from "commander";
import { evppiOf } from "../../analysis/evppi";
import { type Display, formatMoney } from "../../analysis/format";
import { baseResults, psaResults } from "../../analysis/run-results";
import { describe } from "../../diagnostics/diagnostic";
import { MOST_DRAW_BYTES, readDraws } from "../../exchange/read-draws";
import { mean } from "../../stats/summary";
import { readBytes } from "../files";
import { amount } from "../options";
import { printJson, printSections, printWarnings, table } from "../output";
import { inFile } from "../reported";
import { baseTable, psaTables } from "../result-tables";

interface Options {
  readonly wtp: number;
  readonly json?: boolean;
  readonly group?: string[][];
}

const PLAIN: Display = { labels: new Map() };

export function register(program: Command): void {
  program
    .command("analyze")
    .description("analyse PSA draws made elsewhere")
    .argument("<draws>", "a CSV or xlsx file with a row for each draw")
    .requiredOption("--wtp <x>", "willingness to pay for one unit of effect", amount)
    .option("--group <a,b>", "inputs to value together; may be repeated", group)
    .option("--json", "print JSON instead of tables")
    .action((file: string, options: Options) => inFile(file, () => analyze(file, options)));
}

function group(text: string, earlier: string[][] = []): string[][] {
  return [...earlier, text.split(",").map((name) => name.trim())];
}

async function analyze(file: string, { wtp, json, group }: Options): Promise<void> {
  const sample = await readDraws(await readBytes(file, MOST_DRAW_BYTES), file);
  const warnings = sample.warnings.map((warning) => describe(warning, file));
  printWarnings(warnings);
  const means = sample.strategies.map((name, at) => ({
    name,
    cost: mean(sample.cost[at]),
    effect: mean(sample.effect[at]),
  }));
  const base = baseResults(means, wtp, PLAIN);
  const psa = psaResults(sample, wtp, { draws: sample.draw.length, invalid: [] });
  const { evpi, evppi } = evppiOf(sample, wtp, group);
  if (json) {
    const cells = new Map(
      [...sample.inputs].map(([name, values]) => [name, mean(values.filter(Number.isFinite))]),
    );
    return printJson({ base: { ...base, cells }, psa, evpi, evppi, warnings });
  }
  const money = (value: number | null): string =>
    value === null ? "–" : formatMoney(value, PLAIN);
  const rows = evppi
    .toSorted((a, b) => (b.value ?? 0) - (a.value ?? 0))
    .map(({ cells, value, se }) => [cells.join(", "), money(value), money(se)]);
  printSections(
    ["At the means of the draws", ...baseTable(base, PLAIN)],
    base.verdict === null ? [] : [base.verdict],
    ...psaTables(psa, PLAIN),
    rows.length > 0 ? table(["Input", "EVPPI", "SE"], rows) : [],
  );
}
