// A view that drew all of a very large cell would freeze the page.
import { expect, test } from "vitest";
import { selectCell } from "./drive";
import { editor, showPanel } from "./inspect";
import { pane, showView } from "./results";
import { useApp } from "./sample";

const open = useApp();
const times = (count, text) => Array.from({ length: count }, (_, at) => text(at)).join(", ");
const press = (page, name) => editor(page).getByRole("button", { name }).click();

async function openCell(content) {
  const page = await open(
    `qalyx: 1\ntitle: Large\ntimeline: {horizon: 5}\ncells:\n  first: 1\n  large: {${content}}`,
  );
  await selectCell(page, "large");
  return page;
}

test("1,000 states come in pages: the matrix, the trace and the list", async () => {
  const rows = times(1000, (at) => `s${at}: {s${at}: rest, s${(at + 1) % 1000}: 0.1}`);
  const page = await openCell(`markov: {start: {s0: 1}, transitions: {${rows}}}`);
  await editor(page).getByText("Rows 1–1 of 1000").waitFor();

  await showPanel(page, "Trace");
  await press(page, "Later columns");
  await editor(page).getByText("Columns 121–240 of 1000").waitFor();
  const headings = await editor(page).locator("thead th").allInnerTexts();
  expect([...headings.slice(0, 3), ...headings.slice(-2)]).toEqual([
    "Cycles gone",
    "Year",
    "s120",
    "s239",
    "Total",
  ]);
  // The total is of every state, and not of those on this page.
  expect(await editor(page).locator("tbody tr").first().locator("td").last().innerText()).toBe("1");

  await showPanel(page, "States");
  await editor(page).getByText("Rows 1–200 of 1000").waitFor();
  expect(await editor(page).locator("tbody tr").count()).toBe(200);
});

test("a later page of a large covariance shows its own rows", async () => {
  const rows = times(
    100,
    (row) => `[${times(row + 1, (at) => (at === row ? (row + 1) ** 2 : 0))}]`,
  );
  const page = await openCell(
    `mvnormal: {mean: {${times(100, (at) => `m${at}: 0`)}}, covariance: [${rows}]}`,
  );
  await press(page, "Later rows");
  await editor(page).getByText("Rows 7–12 of 100").waitFor();
  const row = editor(page).locator("tbody tr").first();
  expect((await row.locator(".diagonal").innerText()).trim()).toBe("49");
  await expect.poll(() => row.locator("td").last().innerText(), { timeout: 30_000 }).toBe("7");
});

test("a tree past 1,000 branches says that it is not drawn", async () => {
  const page = await openCell(
    `tree: {branches: {${times(1001, (at) => `b${at}: {p: 1 / 1001, payoffs: {k: 1}}`)}}}`,
  );
  await showPanel(page, "Diagram");
  await editor(page).getByText("With 1,001 branches, this tree is too large to draw.").waitFor();
});

test("a long table of results says that it is cut", async () => {
  const inputs = times(1001, (at) => `x${at}: "NORMAL(mean=1, sd=1)"`);
  const page = await open(
    `qalyx: 1\ntitle: Large\nstrategies: [a, b]\npsa: {draws: 50}\ndecision: {cost: x0, effect: x1, wtp: 1}\ncells: {${inputs}}`,
  );
  const results = pane(page);
  await showView(results, "PSA", "Inputs");
  await results.getByText(/first 1,000 rows are shown.\s+Copy the table for all\s+1,001/).waitFor();
  expect(await results.locator("input-draws-view tbody tr").count()).toBe(1000);
});
