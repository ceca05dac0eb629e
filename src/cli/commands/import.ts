import { type Command, Option } from "commander";
import { describe, QalyxError } from "../../diagnostics/diagnostic";
import { suggest } from "../../diagnostics/nearest";
import { changeLines, summaryOf } from "../../exchange/import/changes";
import { planImport } from "../../exchange/import/plan";
import {
  guessReadings,
  kindOf,
  type Reading,
  SHEET_KINDS,
  type SheetKind,
} from "../../exchange/import/readings";
import { quoted } from "../../exchange/sheet";
import { readSheets, type Sheet } from "../../exchange/table";
import { fold } from "../../formula/names";
import { blankModel } from "../../model/edit";
import { writeModel } from "../../model/write";
import { readBytes, writeWhole } from "../files";
import { readModelFile } from "../model-file";
import { printSections, printWarnings } from "../output";
import { inFile } from "../reported";

interface Options {
  readonly into?: string;
  readonly dryRun?: boolean;
  readonly sheet?: string[];
  readonly as?: SheetKind;
  readonly name?: string;
  readonly decimal?: "point" | "comma";
}

export function register(program: Command): void {
  program
    .command("import")
    .description("turn a sheet of parameters, a table or a transition matrix into cells")
    .argument("<sheet>", "an xlsx, CSV or tab-separated file")
    .option("--into <file>", "merge into this model file, instead of printing a new one")
    .option("--dry-run", "list what would change, and write nothing")
    .option(
      "--sheet <name>",
      "a worksheet to read; may be repeated",
      (name, earlier: string[] = []) => [...earlier, name],
    )
    .addOption(new Option("--as <kind>", "what the sheet holds").choices(SHEET_KINDS))
    .option("--name <name>", "the cell that a table or matrix becomes")
    .addOption(new Option("--decimal <mark>", "the decimal mark").choices(["point", "comma"]))
    .action((file: string, options: Options) => inFile(file, () => importSheet(file, options)));
}

async function importSheet(file: string, options: Options): Promise<void> {
  const { into, dryRun } = options;
  const sheets = await readSheets(await readBytes(file), file);
  const target = into === undefined ? undefined : await readModelFile(into);
  const readings = readingsOf(sheets, options);
  const plan = planImport(readings, target?.original ?? blankModel());
  const unread = sheets.filter((sheet) => !readings.some((one) => one.sheet === sheet && one.kind));
  printWarnings([
    ...(unread.length > 0 && !options.sheet
      ? [
          `${file}: These sheets are left out: ${unread.map(({ name }) => quoted(name)).join(", ")}. To read one, name it with --sheet.`,
        ]
      : []),
    ...plan.notes.map((note) =>
      describe(note, sheets.length > 1 ? `${file}[${note.sheet}]` : file),
    ),
  ]);
  if (plan.cells.length === 0) {
    const remedy =
      'Give the sheet a row of headings, such as "Name" and "Value", with a row for each input.';
    throw new QalyxError({
      code: "nothing-to-import",
      message: "Nothing could be imported.",
      remedy,
    });
  }
  if (into === undefined && !dryRun) return void process.stdout.write(writeModel(plan.model));
  if (into !== undefined && !dryRun && plan.changes.length > 0) {
    const text = writeModel(plan.model, target!.text);
    const isWindows = (await readBytes(into)).includes(13);
    await writeWhole(into, isWindows ? text.replaceAll("\n", "\r\n") : text);
  }
  printSections(changeLines(plan), [summaryOf(plan)]);
}

function readingsOf(
  sheets: readonly Sheet[],
  { sheet: names, as, name, decimal }: Options,
): Reading[] {
  const named = (wanted: string): Reading => {
    const sheet = sheets.find((one) => fold(one.name) === fold(wanted));
    if (sheet) return { sheet, kind: kindOf(sheet) };
    const remedy = suggest(
      wanted,
      sheets.map((one) => one.name),
    );
    throw new QalyxError({
      code: "unknown-sheet",
      message: `There is no sheet called ${quoted(wanted)}.`,
      remedy,
    });
  };
  const mark = decimal && (decimal === "comma" ? "," : ".");
  const readings = names ? [...new Set(names.map(fold))].map(named) : guessReadings(sheets);
  return readings.map(({ sheet, kind }) => ({ sheet, kind: kind && (as ?? kind), name, mark }));
}
