// Drives the workbench as a user would: by roles, labels, keys and clicks.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import type { Locator, Page } from "playwright-core";

export type Column = "name" | "label" | "formula" | "value";

export function row(page: Page, name: string) {
  return page.locator(`cell-sheet [role=row][data-cell="${name}"]`);
}

export function sheetCell(page: Page, name: string, column: Column) {
  return row(page, name).locator(`[data-column="${column}"]`);
}

export async function showTab(page: Page, name: string) {
  await page.getByRole("tab", { name }).first().click();
}

export async function chooseFromMenu(page: Page, menu: string, item: string | RegExp) {
  await page.getByRole("button", { name: menu, exact: true }).first().click();
  await page.getByRole("menu").getByText(item, { exact: true }).click();
}

/** Selects a cell, scrolling to it with Find if its row is not drawn. */
export async function selectCell(page: Page, name: string, column: Column = "name") {
  await showTab(page, "Sheet");
  if ((await row(page, name).count()) === 0) {
    await page.getByRole("button", { name: /^Find/ }).click();
    await page.getByRole("searchbox", { name: "Find" }).fill(name);
    await row(page, name).waitFor();
    await page.keyboard.press("Escape");
  }
  await sheetCell(page, name, column).click({ position: { x: 30, y: 12 } });
}

/** Replaces what the focused cell or field holds, and commits with `key`. */
export async function enter(page: Page, text: string, key = "Enter") {
  await page.keyboard.press("Backspace");
  await page.keyboard.insertText(text);
  await page.keyboard.press(key);
}

/** Sets a `<formula-field>`, found by its label unless a locator is given. */
export async function setField(page: Page, field: string | Locator, formula: string) {
  const box =
    typeof field === "string" ? page.getByRole("textbox", { name: field, exact: true }) : field;
  await box.focus();
  await enter(page, formula);
}

export async function setFormula(page: Page, name: string, formula: string) {
  await selectCell(page, name, "formula");
  await enter(page, formula);
}

/** Adds a cell by its entry in the Add cell menu, such as "Markov model", and selects it. */
export async function addCellOfKind(page: Page, kind: string, name: string) {
  await showTab(page, "Sheet");
  await chooseFromMenu(page, "Add cell", kind);
  await page.getByRole("textbox", { name: "Cell name", exact: true }).first().fill(name);
  await page.keyboard.press("Enter");
  await selectCell(page, name);
}

/** Adds a formula cell by typing in the sheet's last row. */
export async function addCell(page: Page, name: string, formula: string, label?: string) {
  await showTab(page, "Sheet");
  await page.getByRole("grid", { name: "Cells" }).focus();
  await page.keyboard.press("Control+End");
  await enter(page, name, "Tab");
  if (label === undefined) await page.keyboard.press("Tab");
  else await enter(page, label, "Tab");
  await enter(page, formula);
}

export async function renameCell(page: Page, name: string, to: string) {
  await selectCell(page, name);
  await enter(page, to);
}

/** Adds strategies, as name and label. */
export async function addStrategies(page: Page, strategies: readonly (readonly string[])[]) {
  await showTab(page, "Settings");
  for (const [name, label] of strategies) {
    await page.getByRole("button", { name: "Add strategy" }).click();
    await page.keyboard.insertText(name);
    await page.keyboard.press("Tab");
    if (label) await setText(page, `Label of strategy ${name}`, label);
  }
}

/** Sets a plain text box of Settings, such as "Currency", "Draws" or "Seed". */
export async function setText(page: Page, label: string, text: string) {
  const box = page.locator("model-settings").getByLabel(label, { exact: true });
  await box.fill(text);
  await box.blur();
}

/** Sets formulas of Settings by label: Horizon, Cycle length, Cost, Effect, Willingness to pay, People. */
export async function setSettings(page: Page, formulas: Record<string, string>) {
  await showTab(page, "Settings");
  for (const [name, formula] of Object.entries(formulas)) {
    const field = page.locator("model-settings").getByRole("textbox", { name, exact: true });
    await setField(page, field, formula);
  }
}

/** Waits until the sheet shows the latest edit. */
export async function settled(page: Page) {
  await page.locator("cell-sheet [role=grid][aria-busy=false]").waitFor();
}

export async function valueOf(page: Page, name: string) {
  await settled(page);
  return (await sheetCell(page, name, "value").innerText()).replace(/\s+/g, " ").trim();
}

export async function formulaOf(page: Page, name: string) {
  return (await sheetCell(page, name, "formula").innerText()).trim();
}

/** Pastes text through the real clipboard. */
export async function paste(page: Page, text: string) {
  await page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
  await page.evaluate((content) => navigator.clipboard.writeText(content), text);
  await page.keyboard.press("Control+v");
}

export async function copy(page: Page) {
  await page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
  await page.keyboard.press("Control+c");
  return page.evaluate(() => navigator.clipboard.readText());
}

/** Opens a model from its text, as dropping the file on the page does. */
export async function openModel(page: Page, text: string) {
  await page.locator("cell-sheet").waitFor();
  const title = /^title: "?(.*?)"?$/m.exec(text)?.[1];
  if (title === undefined) throw new Error("Give the model a title, to tell when it has opened.");
  // The model that is open may have the same title, but it loses its results pane.
  const pane = await page.locator("results-pane").elementHandle();
  await page.evaluate((content) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([content], "test.qalyx.yaml"));
    const init = { dataTransfer, bubbles: true, cancelable: true };
    document.body.dispatchEvent(new DragEvent("drop", init));
  }, text);
  await page.waitForFunction((old) => !old.isConnected, pane);
  await page.waitForFunction((wanted) => document.title.startsWith(wanted), title);
  await settled(page);
}

/** What axe finds serious or critical on the page, as "rule: element" lines. */
export async function seriousViolations(page: Page): Promise<string[]> {
  const source = readFileSync(createRequire(import.meta.url).resolve("axe-core"), "utf8");
  await page.evaluate(source);
  return page.evaluate(`axe.run().then(({ violations }) => violations
    .filter(({ impact }) => impact === "serious" || impact === "critical")
    .flatMap(({ id, nodes }) => nodes.map(({ target }) => id + ": " + target)))`);
}
