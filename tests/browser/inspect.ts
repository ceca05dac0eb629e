// Drives the inspector and the structure view.
import type { Page } from "playwright-core";
import { setField } from "./drive";

export function editor(page: Page) {
  return page.locator("cell-editor");
}

export function box(page: Page, name: string) {
  return editor(page).getByRole("textbox", { name, exact: true });
}

/** Types in a box, such as a name or a distribution's argument. */
export async function fill(page: Page, name: string, text: string) {
  const isFormula = await box(page, name).evaluate((found) => !!found.closest("formula-field"));
  if (isFormula) return setField(page, box(page, name), text);
  await box(page, name).fill(text);
  await page.keyboard.press("Enter");
}

/** Adds states, columns, parts or payoffs. */
export function addNamed(page: Page, noun: string, names: string) {
  return fill(page, `New ${noun}`, names);
}

export function showPanel(page: Page, name: string) {
  return editor(page).getByRole("tab", { name, exact: true }).click();
}

export async function panelText(page: Page) {
  return (await editor(page).locator("[role=tabpanel][aria-busy=false]").innerText()).replace(
    /\s+/g,
    " ",
  );
}

/** Presses the panel's Copy button, and gives the range that Excel would paste. */
export async function copiedTable(page: Page) {
  await page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
  await panelText(page);
  await editor(page).getByRole("button", { name: /^Copy/ }).click();
  const text = await page.evaluate(() => navigator.clipboard.readText());
  return text.split(/\r?\n/).map((line) => line.split("\t"));
}
