import type { Command } from "commander";
import { type Display, formatEffect, formatMoney } from "../../analysis/format";
import type { BaseResults, StrategyResult } from "../../analysis/run-results";
import { cellOf, placeOf } from "../../diagnostics/diagnostic";
import { findName } from "../../formula/names";
import { diffModels } from "../../model/diff";
import { readModelFile, withModel } from "../model-file";
import { printJson, printSections, printWarnings, table } from "../output";
import { Reported } from "../reported";

interface Side {
  readonly base: BaseResults;
  readonly display: Display;
}

/** A model that does not compute can still be compared cell by cell. */
async function sideOf(file: string): Promise<Side | undefined> {
  let side: Side | undefined;
  await withModel(file, {}, async ({ result, display }) => {
    const { wtp, verdict, strategies } = await result("baseResults", {});
    side = { base: { wtp, verdict, strategies }, display };
  }).catch((error: unknown) => {
    if (!(error instanceof Reported)) throw error;
    printWarnings(error.lines);
  });
  return side;
}

const MEASURES = [
  ["Cost", "cost", formatMoney],
  ["Effect", "effect", formatEffect],
  ["ICER", "icer", formatMoney],
  ["Net benefit", "nmb", formatMoney],
] as const;

function resultsTable(sides: readonly Side[]): string[] {
  const namesOf = ({ base }: Side): string[] => base.strategies.map(({ name }) => name);
  const names = [
    ...namesOf(sides[0]),
    ...namesOf(sides[1]).filter((name) => !findName(name, namesOf(sides[0]))),
  ];
  const rowOf = (side: Side, name: string): StrategyResult | undefined =>
    side.base.strategies.find((row) => findName(name, [row.name]));
  const rows = names.flatMap((name) =>
    MEASURES.flatMap(([label, key, format]) => {
      const [before, after] = sides.map((side) => rowOf(side, name)?.[key] ?? null);
      const change = before === null || after === null ? null : after - before;
      const shown = [before, after, change].map((value, index) =>
        value === null ? "–" : format(value, sides[Math.min(index, 1)].display),
      );
      return before === after ? [] : [[name, label, ...shown]];
    }),
  );
  return rows.length > 0
    ? table(["Strategy", "Result", "Before", "After", "Change"], rows, [0, 1])
    : ["The base-case results are the same."];
}

async function diff(first: string, second: string, { json }: { json?: boolean }): Promise<void> {
  const changes = diffModels(
    (await readModelFile(first)).original,
    (await readModelFile(second)).original,
  );
  const [before, after] = [await sideOf(first), await sideOf(second)];
  if (json) {
    const listed = changes.map((change) => ({
      cell: cellOf(change.path) ?? null,
      before: null,
      after: null,
      ...change,
    }));
    return printJson({ changes: listed, before: before?.base ?? null, after: after?.base ?? null });
  }
  const rows = changes.map(({ path, kind, before = "", after = "" }) => [
    placeOf({ path }),
    kind,
    before,
    after,
  ]);
  printSections(
    rows.length > 0
      ? table(["Where", "What", "Before", "After"], rows, [0, 1, 2, 3])
      : ["The models are the same."],
    before && after
      ? resultsTable([before, after])
      : ["The results cannot be compared: a model has a fault."],
    before?.base.verdict && after?.base.verdict && before.base.verdict !== after.base.verdict
      ? [`Before: ${before.base.verdict}`, `After: ${after.base.verdict}`]
      : [],
  );
}

export function register(program: Command): void {
  program
    .command("diff")
    .description("show which cells differ between two models, and what that does to the results")
    .argument("<before>")
    .argument("<after>")
    .option("--json", "print JSON instead of tables")
    .action(diff);
}
