import { mkdir } from "node:fs/promises";
import { join, resolve } from "node:path";
import type { Command } from "commander";
import type { RunOptions } from "../../model/run-options";
import { fileFault } from "../files";
import { withModel } from "../model-file";
import { modelCommand, type ModelOptions, wholeNumber } from "../options";
import { printSections } from "../output";
import type { OutputOptions } from "../run-output";
import { isDone, runOf } from "../shards/part";
import { MOST_SHARDS, psaKernelOf } from "../shards/shard";
import { asRanges, quoted, sbatch } from "../shards/slurm";

interface Options extends ModelOptions, OutputOptions {
  readonly shards: number;
  readonly dir: string;
  readonly sbatch?: readonly string[];
}

function flagsOf({ set = [], ...others }: RunOptions): string[] {
  const assignments = [...set].map(([name, formula]) => `--set=${name}=${formula}`);
  return [...assignments, ...Object.entries(others).map(([key, value]) => `--${key}=${value}`)];
}

function submit(file: string, options: Options): Promise<void> {
  return withModel(file, options, async ({ text, model }) => {
    const { shards, json, drawsOut, threads = 1, sbatch: own = [] } = options;
    // A model with no decision fails here, and not in every job.
    psaKernelOf(model);
    const dir = resolve(options.dir);
    await mkdir(dir, { recursive: true }).catch((error: unknown) =>
      Promise.reject(fileFault(dir, error)),
    );
    const run = runOf(text, options, shards);
    const stem = join(dir, "part-");
    const missing: number[] = [];
    for (let shard = 1; shard <= shards; shard++)
      if (!(await isDone(`${stem}${shard}`, run, shard))) missing.push(shard);

    const qalyx = (...words: string[]): string =>
      [process.execPath, process.argv[1], ...words].map(quoted).join(" ");
    const log = (name: string): string => `--output=${join(dir.replaceAll("%", "%%"), name)}`;
    const shard = `--shard "$SLURM_ARRAY_TASK_ID/${shards}" --out ${quoted(stem)}"$SLURM_ARRAY_TASK_ID"`;
    const array =
      missing.length > 0 &&
      sbatch(
        [
          "--job-name=qalyx",
          `--cpus-per-task=${threads}`,
          log("part-%a.log"),
          ...own,
          `--array=${asRanges(missing)}`,
        ],
        `exec ${qalyx("run", file, `--threads=${threads}`, ...flagsOf(run.options))} ${shard}`,
      );

    const results = join(dir, json ? "results.json" : "results.txt");
    const parts = Array.from({ length: shards }, (_, index) => `${stem}${index + 1}`);
    const flags = [
      ...(json ? ["--json"] : []),
      ...(drawsOut === undefined ? [] : [`--draws-out=${drawsOut}`]),
    ];
    const [draft, final] = [`${results}.tmp`, results].map(quoted);
    // After any end, not only success: the merge then names what failed, instead of waiting for ever.
    const merge = sbatch(
      [
        "--job-name=qalyx-merge",
        log("merge.log"),
        ...own,
        ...(array ? [`--dependency=afterany:${array}`] : []),
      ],
      `rm -f ${final}; ${qalyx("merge", ...parts, ...flags)} > ${draft} && mv ${draft} ${final} || { rm -f ${draft}; exit 1; }`,
    );
    printSections([
      array
        ? `Job ${array} runs shards ${asRanges(missing)} of ${shards}.`
        : `All ${shards} shards are done already.`,
      `Job ${merge} merges them into ${results}.`,
    ]);
  });
}

export function register(program: Command): void {
  modelCommand(program, "submit", "run the PSA as a Slurm job array, then merge it")
    .requiredOption("--shards <n>", "how many jobs share the draws", wholeNumber(1, MOST_SHARDS))
    .requiredOption("--dir <folder>", "for parts, logs and results; every node must see it")
    .option("--draws-out <file.csv>", "write each valid draw's inputs and results")
    .option(
      "--sbatch <option>",
      "pass an option to sbatch, such as --sbatch=--time=30; may be repeated",
      (option, earlier: string[] = []) => [...earlier, option],
    )
    .action(submit);
}
