import { execFileSync } from "node:child_process";
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { CLI, scratchFile } from "../cli/qalyx";
import { functionPage } from "./function-page";

const PAGES = readdirSync("docs")
  .filter((name) => name.endsWith(".md"))
  .map((name) => `docs/${name}`);

test("the page of functions is the registry's", async () => {
  await expect(functionPage()).toMatchFileSnapshot("../../docs/functions.md");
});

test("the README lists every page, and every link leads somewhere", () => {
  const readme = readFileSync("README.md", "utf8");
  expect(PAGES.filter((page) => !readme.includes(`(${page})`))).toEqual([]);
  const broken = ["README.md", ...PAGES].flatMap((page) =>
    [...readFileSync(page, "utf8").matchAll(/\]\((?!https?:|#)([^)#]+)/g)]
      .map(([, target]) => join(dirname(page), target))
      .filter((target) => !existsSync(target)),
  );
  expect(broken).toEqual([]);
});

const blocksOf = (page, language) =>
  [...readFileSync(page, "utf8").matchAll(new RegExp(`\`\`\`${language}\n([^]*?)\`\`\``, "g"))].map(
    ([, code]) => code,
  );

test("the commands and the program of the command-line page run", () => {
  const cwd = dirname(scratchFile("package.json", '{ "type": "module" }'));
  mkdirSync(join(cwd, "node_modules"));
  symlinkSync(process.cwd(), join(cwd, "node_modules/qalyx"));
  const node = (...args) => execFileSync(process.execPath, args, { cwd, encoding: "utf8" });
  const commands = blocksOf("docs/command-line.md", "sh").flatMap((block) =>
    block.trim().split("\n"),
  );
  expect(commands.length).toBeGreaterThan(0);
  for (const command of commands) expect(node(CLI, ...command.split(" ").slice(1))).not.toBe("");
  writeFileSync(join(cwd, "program.js"), blocksOf("docs/command-line.md", "js")[0]);
  // The program fixes one of the 14 uncertain inputs, which leaves 13 bars.
  expect(node("program.js")).toMatch(/ACE inhibitor[^]*\n[\d.]+ [\d.]+ 13\n$/);
});

test("the command-line page names every command", () => {
  const page = readFileSync("docs/command-line.md", "utf8");
  const commands = readdirSync("src/cli/commands").map((file) => file.replace(".ts", ""));
  expect(commands.filter((command) => !page.includes(`\`${command} `))).toEqual([]);
});
