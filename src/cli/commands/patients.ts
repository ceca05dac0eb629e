import { once } from "node:events";
import type { Command } from "commander";
import { patientsToCsv } from "../../exchange/patients";
import { writeWhole } from "../files";
import { type OpenModel, withModel } from "../model-file";
import { modelCommand, type ModelOptions } from "../options";

interface Options extends ModelOptions {
  readonly cell?: string;
  readonly out?: string;
}

async function* pagesOf(open: OpenModel, cell: string | undefined): AsyncGenerator<string> {
  for (let page = 1, pages = 1; page <= pages; page++) {
    const rows = await open.result("patientRows", { cell, page });
    pages = rows.pages;
    yield patientsToCsv(rows);
  }
}

async function write(open: OpenModel, { cell, out }: Options): Promise<void> {
  if (out !== undefined) return writeWhole(out, pagesOf(open, cell));
  for await (const text of pagesOf(open, cell))
    if (!process.stdout.write(text)) await once(process.stdout, "drain");
}

export function register(program: Command): void {
  modelCommand(program, "patients", "write a simulation's base-case patients as CSV")
    .option("--cell <name>", "the simulation, if the model has several")
    .option("--out <file.csv>", "write to a file instead of standard output")
    .action((file: string, options: Options, command: Command) => {
      if (options.json) command.error("error: Patients are written as CSV only.");
      return withModel(file, options, (open) => write(open, options));
    });
}
