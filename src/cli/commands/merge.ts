import type { Command } from "commander";
import { nodePool } from "../../engine/node-pool";
import { readModel } from "../../model/read";
import { withModelText } from "../model-file";
import { inFile, Reported } from "../reported";
import { type OutputOptions, printRun } from "../run-output";
import { poolOfParts, readParts } from "../shards/merge";
import { fingerprintOf } from "../shards/part";
import { psaKernelOf } from "../shards/shard";

async function merge(paths: string[], output: OutputOptions): Promise<void> {
  const parts = await readParts(paths);
  const [
    {
      file,
      kernel,
      run: { text, options },
    },
  ] = parts;
  const original = await inFile(file, () => readModel(text));
  await withModelText({ file, text, original }, options, poolOfParts(parts, nodePool()), (open) => {
    if (fingerprintOf(psaKernelOf(open.model)) === kernel) return printRun(open, output);
    throw new Reported([
      `${paths[0]}: The parts were made by another build of Qalyx. Merge them with that one, or run them again.`,
    ]);
  });
}

export function register(program: Command): void {
  program
    .command("merge")
    .description("join the parts of a sharded run, and print what the whole run would")
    .argument("<parts...>", "every file that qalyx run --shard wrote")
    .option("--json", "print JSON instead of tables")
    .option("--draws-out <file.csv>", "write each valid draw's inputs and results")
    .action(merge);
}
