import { readFileSync } from "node:fs";
import { afterAll, beforeAll, expect, test } from "vitest";
import { openModel, seriousViolations, setField, setFormula, showTab } from "./drive";
import { startApp } from "./harness";

const WAIT = { timeout: 60_000 };

let app;
beforeAll(async () => void (app = await startApp()));
afterAll(() => app?.close());

async function open(name) {
  const page = await app.newPage();
  await page.goto(app.url);
  await openModel(page, readFileSync(`models/${name}.qalyx.yaml`, "utf8"));
  return page;
}

async function setText(page, name, text) {
  await page.getByRole("textbox", { name, exact: true }).fill(text);
  await page.keyboard.press("Enter");
}

const expectText = (page, selector, words) =>
  expect.poll(() => page.locator(selector).first().innerText(), WAIT).toMatch(words);

test("the checks follow edits, and a target is set in their view", async () => {
  const page = await open("trastuzumab");
  await showTab(page, "Checks");
  await expectText(page, "[data-check=curves_crossing]", /^Warn[^]*of 3,000 draws/);
  await page.getByRole("button", { name: "Add target" }).click();
  await setField(page, "Highest of Target", "100000");
  await expectText(page, ".target-result", /^Fail[^]*1,12,006/);
  await expectText(page, ".checks > li", /^Fail\s+Targets/);
  await setText(page, "Source of Target", "An appraisal");
  await setFormula(page, "c_trastuzumab_year", "300000");
  await expectText(page, "[data-check=targets]", /^Pass[^]*An appraisal/);
  expect([await seriousViolations(page), page.errors]).toEqual([[], []]);
});

test("results by state add up, and are tabled at chosen years", async () => {
  const page = await open("trastuzumab");
  await showTab(page, "By state");
  await expectText(page, "by-state-view", /Total\s+₹7,29,011\s+₹8,95,213/);
  await page.getByRole("checkbox", { name: "Discounted" }).uncheck();
  await expectText(
    page,
    "by-state-view",
    /Life years by state, undiscounted[^]*Total\s+11\.2[78]\d*\s+13\.1[67]/,
  );
  await setText(page, "Years", "10, MIN(20, 30)");
  await expectText(page, "by-state-view table >> nth=-1", /State\s+Year 10\s+Year 20[^]*26\.9%/);
  expect(await page.locator("by-state-view chart-frame .chart-box > svg").count()).toBe(2);
  expect([await seriousViolations(page), page.errors]).toEqual([[], []]);
});
