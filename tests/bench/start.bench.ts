import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { startApp } from "../browser/harness";
import { upToDate } from "../browser/results";
import { CLI } from "../cli/qalyx";

const RUNS = 9;
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

function timeNode(args) {
  const began = performance.now();
  expect(spawnSync(process.execPath, args).status).toBe(0);
  return performance.now() - began;
}

test("the command's start", () => {
  const calls = {
    "node with no program": ["-e", ""],
    "qalyx run, kidney model, no PSA": [CLI, "run", "models/ckd.qalyx.yaml", "--draws", "0"],
    "qalyx run, kidney model, 5,000 draws": [CLI, "run", "models/ckd.qalyx.yaml"],
  };
  const runs = Array.from({ length: RUNS }, () => Object.values(calls).map(timeNode));
  const times = Object.keys(calls).map((_, index) => median(runs.map((run) => run[index])));
  const lines = Object.keys(calls).map(
    (name, at) => `${name}: ${times[at].toFixed(0)} ms, × ${(times[at] / times[0]).toFixed(1)}`,
  );
  console.log(lines.join("\n"));
});

/** Runs in the page before its own code: notes when each part first appears. */
function noteArrivals() {
  const parts = { sheet: "cell-sheet [role=row]", verdict: ".verdict h2", plane: "canvas" };
  globalThis.arrivals = {};
  new MutationObserver(() => {
    for (const [name, selector] of Object.entries(parts))
      if (document.querySelector(selector)) globalThis.arrivals[name] ??= performance.now();
  }).observe(document, { childList: true, subtree: true });
}

test("the page's first visit", async () => {
  const app = await startApp();
  const runs = [];
  for (let run = 0; run < RUNS; run++) {
    const page = await app.newPage();
    await page.addInitScript(noteArrivals);
    await page.waitForTimeout(500);
    await page.goto(app.url);
    await upToDate(page);
    runs.push(
      await page.evaluate(() => ({
        "first paint": performance.getEntriesByName("first-contentful-paint")[0].startTime,
        ...globalThis.arrivals,
      })),
    );
    await page.context().close();
  }
  await app.close();
  const names = Object.keys(runs[0]);
  expect(names).toEqual(["first paint", "sheet", "verdict", "plane"]);
  const lines = names.map(
    (name) => `${name}: ${median(runs.map((run) => run[name])).toFixed(0)} ms`,
  );
  console.log(lines.join("\n"));
});
