// Drives the results pane as a user would.
import { readFileSync } from "node:fs";
import type { Locator, Page } from "playwright-core";

export const example = (name: string) => readFileSync(`models/${name}.qalyx.yaml`, "utf8");

/** Four strategies: one dominated, one extendedly dominated, and a frontier ICER of 20,000. */
export const FOUR = `qalyx: 1
title: Four
currency: GBP
strategies: { usual: Usual care, low: Low dose, high: High dose, surgery: Surgery }
decision: { cost: cost, effect: qalys, wtp: 25000 }
psa: { draws: 500 }
cells:
  gdp: 10000
  gain: NORMAL(mean=1, se=0.3)
  price: GAMMA(mean=20000, se=2000)
  cost: { by_strategy: { usual: 1000, low: 16000, high: 1000 + price, surgery: 30000 } }
  qalys: { unit: QALY, by_strategy: { usual: 5, low: 5 + gain / 2, high: 5 + gain, surgery: 5.8 } }
`;

export const pane = (page: Page) => page.locator("results-pane");

export async function upToDate(page: Page) {
  await page.locator(".status-line[data-status=done]").waitFor();
  await page.waitForFunction(
    () => !document.querySelector(":is(.live, chart-frame)[aria-busy=true]"),
  );
}

/** Opens a tab of the results and the views within it, and waits for them. */
export async function showView(scope: Locator, ...names: string[]) {
  for (const name of names) await scope.getByRole("tab", { name, exact: true }).click();
  await upToDate(scope.page());
}

export const figure = (scope: Locator, name: string) =>
  scope.getByRole("group", { name, exact: true }).locator("svg[role=img]");

/** A table as its button puts it on the clipboard. */
export async function copiedTable(scope: Locator, title: string) {
  const page = scope.page();
  await page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
  await upToDate(page);
  await scope.getByRole("button", { name: `Copy for Excel: ${title}` }).click();
  await page.getByRole("button", { name: "Dismiss" }).click();
  const text = await page.evaluate(() => navigator.clipboard.readText());
  return text.split(/\r?\n/).map((line) => line.split("\t"));
}
