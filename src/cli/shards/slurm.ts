import { spawnSync } from "node:child_process";
import { Reported } from "../reported";

/** One word of a shell script, whatever it holds. */
export function quoted(word: string): string {
  return `'${word.replaceAll("'", `'\\''`)}'`;
}

/** Sorted numbers as Slurm's --array takes them, such as 1-3,7. */
export function asRanges(numbers: readonly number[]): string {
  const ranges: [number, number][] = [];
  for (const number of numbers) {
    const last = ranges.at(-1);
    if (last?.[1] === number - 1) last[1] = number;
    else ranges.push([number, number]);
  }
  return ranges.map(([from, to]) => (from === to ? from : `${from}-${to}`)).join(",");
}

/** Submits a shell command, and gives the job's number. */
export function sbatch(options: readonly string[], command: string): string {
  const { error, status, stdout, stderr } = spawnSync("sbatch", ["--parsable", ...options], {
    input: `#!/bin/sh\n${command}\n`,
    encoding: "utf8",
  });
  if ((error as NodeJS.ErrnoException | undefined)?.code === "ENOENT") {
    throw new Reported([
      "Slurm's sbatch was not found. Run this on the cluster's login node, or use qalyx run --shard.",
    ]);
  }
  if (status !== 0)
    throw new Reported([
      `Slurm refused the job: ${stderr?.trim() || error?.message}. Pass what your cluster needs with --sbatch.`,
    ]);
  return stdout.trim().split(";")[0];
}
