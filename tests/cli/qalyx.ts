import { spawnSync } from "node:child_process";
import { mkdtempSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";

export const CLI = resolve("dist/node/cli.js");

/** Runs the built command. */
export function qalyx(...args) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [CLI, ...args], {
    encoding: "utf8",
    maxBuffer: 1e9,
  });
  return { status, stdout, stderr };
}

export function qalyxJson(...args) {
  const { status, stdout, stderr } = qalyx(...args, "--json");
  if (status !== 0) throw new Error(`qalyx exited with ${status}: ${stderr}`);
  return JSON.parse(stdout);
}

/** A path in a fresh folder, holding `content` if that is given. */
export function scratchFile(name, content?) {
  const file = join(mkdtempSync(join(tmpdir(), "qalyx-")), name);
  if (content !== undefined) writeFileSync(file, content);
  return file;
}
