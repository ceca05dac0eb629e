import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { JSDOM } from "jsdom";
import { build } from "vite";
import { expect, onTestFinished, test } from "vitest";
import { singlePage } from "../../scripts/single-page";

const MARKUP = "<!--<script></script></body>$&";

test("the build is one file, in which imported code runs only once asked for", async () => {
  const root = mkdtempSync(join(tmpdir(), "qalyx-page-"));
  onTestFinished(() => rmSync(root, { recursive: true }));
  const files = {
    "index.html": `<html><head><script type="module" src="/main.js"></script></head><body></body></html>`,
    "main.js": `window.load = () => import("./heavy.js").then((heavy) => heavy.text);`,
    "heavy.js": `import "./common.cjs"; export const text = ${JSON.stringify(MARKUP)};`,
    "common.cjs": `module.exports = window.ran = true;`,
  };
  for (const [name, text] of Object.entries(files)) writeFileSync(join(root, name), text);
  await build({ root, base: "./", configFile: false, logLevel: "error", plugins: [singlePage()] });
  expect(readdirSync(join(root, "dist"))).toEqual(["index.html"]);

  const html = readFileSync(join(root, "dist/index.html"), "utf8");
  const { window } = new JSDOM(html, { runScripts: "outside-only" });
  // jsdom runs only classic scripts.
  window.eval(
    window.document.getElementById("qalyx-code")!.textContent.replaceAll("import.meta", "({})"),
  );
  await Promise.resolve();
  expect(window.ran).toBeUndefined();
  expect([await window.load(), window.ran]).toEqual([MARKUP, true]);
});
