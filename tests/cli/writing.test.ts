import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { dirname } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { CLI, qalyx, qalyxJson, scratchFile } from "./qalyx";

const MODEL = ["models/stents.qalyx.yaml", "--draws", "50"];
const GOOD = readFileSync(MODEL[0], "utf8");

/** Presses Ctrl-C at the last moment before the new file would be complete. */
const INTERRUPT = `data:text/javascript,${encodeURIComponent(`
  import { open } from "node:fs/promises";
  const handle = await open(process.execPath);
  Object.getPrototypeOf(handle).sync = () => {
    process.kill(process.pid, "SIGINT");
    return new Promise((resolve) => setTimeout(resolve, 60000));
  };
  await handle.close();`)}`;

const part = scratchFile("part");
beforeAll(() => expect(qalyx("run", ...MODEL, "--shard", "1/1", "--out", part).status).toBe(0));

describe.each<[string, string, (file: string) => string[]]>([
  ["run", "draws.csv", (file) => [...MODEL, "--draws-out", file]],
  ["run", "part", (file) => [...MODEL, "--shard", "1/1", "--out", file]],
  ["merge", "draws.csv", (file) => [part, "--draws-out", file]],
  [
    "patients",
    "patients.csv",
    (file) => ["models/starters/simulation.qalyx.yaml", "--patients", "200", "--out", file],
  ],
  ["import", "model.yaml", (file) => ["tests/reference/sheets/clean.csv", "--into", file]],
  ["export", "model.xlsx", (file) => [...MODEL, "--out", file]],
  ["report", "report.html", (file) => [...MODEL, "--out", file]],
  ["examples", "other.yaml", (file) => ["ckd", dirname(file)]],
])("qalyx %s leaves %s as it was, and nothing beside it,", (command, name, optionsFor) => {
  function runUnder(program: string, ...before: string[]) {
    const file = scratchFile(name, GOOD);
    const args = [...before, CLI, command, ...optionsFor(file)];
    const result = spawnSync(program, args, { encoding: "utf8" });
    expect([readdirSync(dirname(file)), readFileSync(file, "utf8")]).toEqual([[name], GOOD]);
    return result;
  }

  test("when the disk takes only its start", () => {
    const { status, stderr } = runUnder(
      "sh",
      "-c",
      'ulimit -f 1; exec "$@"',
      "sh",
      process.execPath,
    );
    expect([status, stderr]).toEqual([1, expect.stringMatching(/error: .*The disk does not take/)]);
  });

  test("on Ctrl-C", () => {
    expect(runUnder(process.execPath, "--import", INTERRUPT).signal).toBe("SIGINT");
  });
});

test("an example does not replace a file", () => {
  const file = scratchFile("ckd.qalyx.yaml", GOOD);
  expect(qalyx("examples", "ckd", dirname(file)).stderr).toMatch(/exists already/);
  expect(readFileSync(file, "utf8")).toBe(GOOD);
});

test.each([
  ["export", "model.xlsx"],
  ["report", "report.html"],
])("qalyx %s --json says what it wrote", (command, name) => {
  const file = scratchFile(name);
  const said = qalyxJson(command, ...MODEL, "--out", file);
  expect(said).toEqual({ file, bytes: statSync(file).size, warnings: [] });
});
