import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { qalyxJson } from "../cli/qalyx";
import { row, seriousViolations, setField, setFormula } from "./drive";
import { button, dialog, downloaded, savedFile } from "./library";
import { copiedTable, example, figure, FOUR, pane, showView, upToDate } from "./results";
import { eventually, useApp } from "./sample";

const open = useApp();
const verdictOf = (page) => page.locator(".verdict").innerText();
const numbers = (entries) => entries.map(Number);

const VIEWS = [
  ["Results", "Overview", "Cost-effectiveness plane", "Acceptability curves"],
  ["Results", "Frontier and comparisons", "Efficiency frontier"],
  ["PSA", "Summary"],
  ["PSA", "Plane", "Cost-effectiveness plane"],
  ["PSA", "Acceptability", "Acceptability curves", "Expected loss"],
  ["PSA", "Histograms", "Histogram of net benefit", "Histogram of the ICER"],
  ["PSA", "Convergence", "Convergence of net benefit", "Convergence of probability"],
  ["PSA", "Inputs", "Draws of gain"],
  ["PSA", "Draws"],
  ["Value of information", "EVPI", "EVPI per person"],
  ["Value of information", "By input", "EVPPI by input"],
  ["Value of information", "By group"],
];

describe("the results", () => {
  it("follow an edit of the kidney model to the command line's numbers", async () => {
    const page = await open(example("ckd"));
    const formula = "LOGNORMAL(median=0.95, low=0.8, high=1.13)";
    const { base, psa } = qalyxJson("run", "models/ckd.qalyx.yaml", "--set", `hr_ace=${formula}`);
    await eventually(() => verdictOf(page)).toMatch(/dominates[^]*100% likely/);
    await setFormula(page, "hr_ace", formula);

    const [, ...rows] = await copiedTable(pane(page), "Base case");
    base.strategies.forEach(({ cost, effect, nmb }, s) =>
      numbers(rows[s].slice(1, 4)).forEach((shown, at) =>
        expect(shown / [cost, effect, nmb][at]).toBeCloseTo(1, 12),
      ),
    );
    expect(await pane(page).innerText()).toMatch(/Life years: [\d,.]+ gained/);
    const [{ nmb, probability_cost_effective: chance }] = psa.incremental;
    expect(chance).toBeLessThan(0.9);
    expect(await verdictOf(page)).toContain(`${Math.round(100 * chance)}% likely`);
    const names = ["Base case", "Cost-effectiveness plane", "Acceptability curves"];
    for (const name of names) {
      const box = await pane(page).getByRole("group", { name, exact: true }).boundingBox();
      expect(box.y + box.height).toBeLessThan((await page.locator(".status-line").boundingBox()).y);
    }

    // The charts take the height that the table leaves.
    const curves = await pane(page).locator("chart-frame").last().boundingBox();
    const { y: foot } = await page.locator(".status-line").boundingBox();
    expect(foot - curves.y - curves.height).toBeLessThan(20);

    await showView(pane(page), "PSA");
    const table = await copiedTable(pane(page), "Incremental results");
    numbers(table[4].slice(2)).forEach((shown, at) =>
      expect(shown / [nmb.mean, nmb.median, nmb.low, nmb.high][at]).toBeCloseTo(1, 10),
    );
    for (const [tabs, element] of [
      [["Results", "By state"], "by-state-view table"],
      [["Sensitivity"], "sensitivity-view table"],
      [["Value of information", "Nested check"], "nested-check button"],
      [["Checks"], "checks-view li"],
    ] as const) {
      await showView(pane(page), ...tabs);
      await page.locator(element).first().waitFor();
    }
  });

  it("call Cryptococcus screening cheaper but less effective, and under 10% likely", async () => {
    const page = await open(example("cryptococcus"));
    await upToDate(page);
    const text = await verdictOf(page);
    expect(text).toContain("cheaper but less effective, and not cost-effective at $100,000");
    expect(text).toContain("saved per QALY lost");
    expect(Number(/([\d.]+)% likely/.exec(text)[1])).toBeLessThan(10);
  });

  it("give several strategies' cost per life year, with a column's decimals shared", async () => {
    const years = "  years: { by_strategy: { usual: 6, low: 7, high: 8, surgery: 9 } }\n";
    const text = FOUR.replace("usual: 1000,", "usual: 361.93,") + years;
    const page = await open(`${text}analysis: { life_years: years }\n`);
    const table = pane(page).getByRole("group", { name: "Base case", exact: true });
    // High dose costs 21,000 − 361.93 more than usual care, for 1 QALY and 2 life years.
    await eventually(() => table.innerText()).toMatch(/Per life year[^]*£20,638\s+£10,319/);
    expect(await table.innerText()).toMatch(/Usual care\s+£362\s/);
  });

  it("name a fault's place in the words of the sheet", async () => {
    const page = await open(FOUR.replace(", surgery: 30000", ""));
    const place = () => pane(page).locator(".faults .place").first().innerText();
    await eventually(place).toMatch(/^Cell cost(, strategy surgery)?:$/);
  });

  it("rank several strategies, and save each setting in the model", async () => {
    const page = await open(FOUR);
    const results = pane(page);
    expect((await copiedTable(results, "Base case")).map((line) => line.at(-1))).toEqual([
      "ICER",
      "",
      "Extendedly dominated by Usual care and High dose",
      "20000",
      "Dominated by High dose",
    ]);

    await showView(results, "Frontier and comparisons");
    await results.getByLabel("Against").selectOption("surgery");
    await button(page, "Add threshold").click();
    await setField(page, "Amount of threshold Threshold", "gdp");
    expect((await copiedTable(results, "Pairwise"))[3].slice(0, 2)).toEqual(["High dose", "-9000"]);
    expect((await copiedTable(results, "Other thresholds"))[1]).toEqual([
      "Threshold",
      "10000",
      "Usual care is the most cost-effective strategy at £10,000 per QALY",
    ]);

    await showView(results, "PSA", "Plane");
    await results.getByLabel("Colour by").selectOption("cost_effectiveness");
    await results.getByText("Not cost-effective").waitFor();
    await showView(results, "Acceptability");
    await setField(page, "Highest threshold", "80000");
    expect((await copiedTable(results, "Acceptability")).at(-1)[0]).toBe("80000");
    await showView(results, "Convergence");
    await results.getByRole("combobox", { name: "Strategy" }).selectOption("high");
    await setField(page, "Precision", "50");
    expect((await copiedTable(results, "Monte Carlo error"))[1][3]).toBe("50");

    await showView(results, "Value of information");
    await setField(page, "People affected each year", "300");
    await setField(page, "Years the decision stands", "2");
    const [, person, population] = await copiedTable(results, "EVPI");
    expect(Number(population[2]) / Number(person[2])).toBeCloseTo(600, 8);
    await showView(results, "By group");
    await button(page, "Add group").click();
    await dialog(page).getByLabel("Name").fill("Trial");
    for (const input of ["gain", "price"]) await dialog(page).getByLabel(input).check();
    await button(page, "Save").click();
    expect(Number((await copiedTable(results, "EVPPI by group"))[1][3])).toBeGreaterThan(0.95);

    const saved = (await savedFile(page)).replace(/\s+/g, " ");
    for (const setting of [
      "comparator: surgery",
      "strategy: high",
      "Threshold: gdp",
      "colour_by: cost_effectiveness",
      "max_wtp: 80000",
      "precision: 50",
      "per_year: 300",
      "Trial:",
    ])
      expect(saved).toContain(setting);
  });

  it.each(["light", "dark"] as const)(
    "draw every view with markup as text, and pass axe in the %s theme",
    async (colorScheme) => {
      const markup = "<img src=x onerror=alert(1)>";
      const page = await open(FOUR.replace("High dose", `"${markup}"`), { colorScheme });
      for (const [tab, view, ...charts] of VIEWS) {
        await showView(pane(page), tab, view);
        for (const name of charts) await figure(pane(page), name).waitFor();
        expect(await pane(page).innerText()).not.toMatch(/NaN|undefined|Infinity/);
        expect(await page.locator("img").count()).toBe(0);
        expect(await seriousViolations(page), view).toEqual([]);
      }
      expect(await verdictOf(page)).toContain(markup);
    },
  );

  it("hold their axes in a drag, keep a pinned ghost, and save a chart", async () => {
    const page = await open(FOUR);
    const plane = figure(pane(page), "Cost-effectiveness plane");
    const ticks = () => plane.locator("[data-mark=text]").first().textContent();
    await button(page, "Pin").click();
    await plane.getByText("Pinned").waitFor();
    const [axis, description] = [await ticks(), await plane.getAttribute("aria-label")];

    const box = await row(page, "gain").getByRole("slider").boundingBox();
    await page.mouse.move(box.x + box.width / 2, box.y + box.height / 2);
    await page.mouse.down();
    await page.mouse.move(box.x + box.width, box.y + box.height / 2, { steps: 4 });
    await eventually(() => plane.getAttribute("aria-label")).not.toBe(description);
    await upToDate(page);
    expect(await ticks()).toBe(axis);
    // A drag changes the plane in place, which must leave just what drawing it afresh does.
    const [changed, afresh] = await plane.evaluate(async (chart) => {
      const [frame, box] = [chart.closest("chart-frame"), chart.parentElement];
      const shown = () => {
        const { outerHTML: markup } = box.firstElementChild;
        return [markup.replaceAll(/plot-clip-\d+/g, ""), box.querySelector("canvas").toDataURL()];
      };
      const before = shown();
      box.replaceChildren();
      frame.requestUpdate();
      await frame.updateComplete;
      return [before, shown()];
    });
    expect(changed).toEqual(afresh);
    await page.mouse.up();
    await eventually(ticks).not.toBe(axis);
    expect(await verdictOf(page)).toMatch(/Pinned: ICER £20,000 per QALY/);
    expect(await pane(page).innerText()).toContain("was 6.000");

    await button(page, "Save chart: Cost-effectiveness plane").click();
    const { text } = await downloaded(page, () => page.getByText("Save as SVG").click());
    expect(text).toContain("Incremental cost (GBP)");
  });

  it("say what a model lacks, and lead to the cell at fault", async () => {
    const blank = await open("qalyx: 1\ntitle: Blank\ncells: {}\n");
    await pane(blank).getByText("The model has no strategies yet.").waitFor();
    await button(blank, "Open Settings").click();
    await blank.locator("model-settings").waitFor();

    const page = await open(FOUR.replace("NORMAL(mean=1, se=0.3)", "1 / 0"));
    await pane(page)
      .getByRole("button", { name: /^Cell gain/ })
      .click();
    await eventually(() => page.locator("cell-inspector").innerText()).toMatch(/^gain/);
    expect(await pane(page).locator("table, svg[role=img]").count()).toBe(0);
    await setFormula(page, "gain", "1");
    await eventually(() => verdictOf(page)).toContain("£20,000 per QALY");
  });

  it("serve a single strategy", async () => {
    const page = await open(`qalyx: 1
title: Alone
strategies: [only]
decision: { cost: cost, effect: 2, wtp: 100 }
cells: { cost: "GAMMA(mean=50, se=5)" }
`);
    expect((await copiedTable(pane(page), "Base case"))[1]).toEqual(["only", "50", "2", "150"]);
    await showView(pane(page), "PSA");
    expect(Number((await copiedTable(pane(page), "Spread"))[1][2])).toBeCloseTo(50, 0);
    await showView(pane(page), "Value of information");
    expect(await pane(page).innerText()).toContain("With one strategy");
  });

  it("list invalid draws, open one as a what-if, and save the rest", async () => {
    const page = await open(FOUR.replace("5 + gain,", '"5 + SQRT(gain - 0.4)",'));
    await upToDate(page);
    await button(page, /\d+ invalid/).click();
    const [, ...invalid] = await copiedTable(pane(page), "Invalid draws");
    expect(invalid[0][1]).toMatch(/^Cell qalys.*number is -0\.3369, but/);
    const { text } = await downloaded(page, () => button(page, "Save as CSV").click());
    expect(text.trim().split("\n")).toHaveLength(1 + 500 - invalid.length);

    await button(page, `Open as a what-if: draw ${invalid[0][0]}`).click();
    await page.getByLabel("Active scenario").getByText(`Draw ${invalid[0][0]}`).waitFor();
    await pane(page)
      .getByRole("button", { name: /^Cell qalys/ })
      .waitFor();
    await page.keyboard.press("Control+z");
    await upToDate(page);
    expect(await savedFile(page)).not.toContain("scenarios");
  });

  it("show a long PSA roughly first, stop and resume it, and retry after a crash", async () => {
    const heavy = readFileSync("tests/reference/large.qalyx.yaml", "utf8");
    const page = await open(heavy.replace(/draws: \d+/, "draws: 500000"));
    const status = page.locator(".status-line");
    await pane(page).getByText("so far").waitFor();
    await status.getByRole("button", { name: "Stop" }).click();
    await status.getByText("Stopped, incomplete").waitFor();
    await status.getByRole("button", { name: "Resume" }).click();
    await status.getByRole("progressbar").waitFor();

    await page
      .workers()
      .at(-1)
      .evaluate(() => reportError(new Error("Out of memory")));
    await status.getByRole("button", { name: "Retry" }).click();
    await status.getByRole("progressbar").waitFor();
    expect(await status.getAttribute("data-status")).toBe("running");
    expect(page.errors.splice(0).filter((error) => !error.includes("Out of memory"))).toEqual([]);
  });

  it("analyse a CSV of draws made elsewhere, as dampack does", async () => {
    const page = await open(FOUR);
    const reference = JSON.parse(readFileSync("tests/reference/decision/expected.json", "utf8"));
    const { ceac, evpi } = reference.by_wtp.find(({ wtp }) => wtp === 30000);
    const pick = async (files) => {
      const chooser = page.waitForEvent("filechooser");
      await button(page, "Open draws").click();
      await (await chooser).setFiles(files);
    };
    await pick({ name: "bad.csv", mimeType: "text/csv", buffer: Buffer.from("a,b\n") });
    await dialog(page).getByText("Could not read bad.csv").waitFor();
    await button(page, "Close").click();

    await pick("tests/reference/decision/sample.csv");
    const draws = page.locator("imported-draws");
    await setField(page, draws.getByRole("textbox", { name: "Willingness to pay" }), "30000");
    for (const line of (await copiedTable(draws, "Expected results")).slice(1))
      expect(Number(line[5])).toBeCloseTo(ceac[line[0]], 6);
    await showView(draws, "Plane");
    await figure(draws, "Cost-effectiveness plane").waitFor();
    await showView(draws, "Value of information");
    expect(Number((await copiedTable(draws, "EVPI"))[1][2]) / evpi).toBeCloseTo(1, 6);
    await showView(draws, "By input");
    expect((await copiedTable(draws, "EVPPI"))[1][0]).toBe("rr");
    expect(await seriousViolations(page)).toEqual([]);
    await button(page, "Close").click();
    expect(await verdictOf(page)).toContain("£25,000");

    const csv = (name, text) => ({ name, mimeType: "text/csv", buffer: Buffer.from(text) });
    const choose = (name, label) =>
      page.getByRole("combobox", { name, exact: true }).selectOption({ label });
    await pick(csv("own.csv", "p,k1,k2,n1,n2\n0.5,10,30,1,2\n0.2,20,50,1,3\n"));
    await dialog(page).getByText("no strategy").waitFor();
    for (const name of ["k1", "k2"]) await choose(name, "Cost");
    for (const name of ["n1", "n2"]) await choose(name, "Effect");
    await dialog(page).getByText("2 draws of k1 and k2, with 1 input").waitFor();
    expect(await seriousViolations(page)).toEqual([]);
    await button(page, "Analyse").click();
    expect((await copiedTable(draws, "Expected results"))[2].slice(0, 2)).toEqual(["k2", "40"]);
    await button(page, "Columns…").click();
    await choose("p", "Not used");
    await dialog(page).getByText("with 0 inputs").waitFor();
    await button(page, "Cancel").click();
    await draws.getByText(/Inputs:\s+1/).waitFor();
    await button(page, "Close").click();

    await pick([csv("params.csv", "p\n0.5\n0.2\n"), csv("nb.csv", "Old,New\n10.5,30\n20.5,10\n")]);
    expect(
      (await copiedTable(draws, "Net benefits")).slice(1).map((row) => row.slice(0, 2)),
    ).toEqual([
      ["Old", "15.5"],
      ["New", "20"],
    ]);
    expect(await draws.getByRole("textbox", { name: "Willingness to pay" }).count()).toBe(0);
  });
});
