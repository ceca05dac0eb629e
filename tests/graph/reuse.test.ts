// What an edit redoes, and that no result shows it. The reference is a run of the saved file that
// keeps nothing, and the tolerance is none. For more seeds, set QALYX_SEEDS=FIRST-LAST.
import { afterEach, describe, expect, test, vi } from "vitest";
import { diagnosticsOf } from "../../src/diagnostics/diagnostic";
import { Program } from "../../src/engine/codegen/program";
import { compileModel } from "../../src/engine/compiled-model";
import { startThread } from "../../src/engine/node-pool";
import { jobRunner, localPool, threadPool } from "../../src/engine/pool";
import { Kept } from "../../src/engine/reuse/kept";
import { LiveModel } from "../../src/graph/live-model";
import { formulasOf } from "../../src/model/cell";
import { getIn, setIn } from "../../src/model/edits/edit";
import { withFormula } from "../../src/model/scenario";
import { readModel } from "../../src/model/yaml/read";
import { writeModel } from "../../src/model/yaml/write";
import { errorsOf, exampleModel, modelOf, psaOf } from "../support/models";
import { modelFrom, randomPlan, randomStream } from "../support/random-models";
import { wildModel } from "../support/wild-models";
import { model as WITH_WORKBOOK } from "../workbook/models";

const [FIRST, LAST] = (process.env.QALYX_SEEDS ?? "1-4").split("-").map(Number);
const SEEDS = Array.from({ length: LAST - FIRST + 1 }, (_, index) => FIRST + index);

const opened = [];
afterEach(() => opened.splice(0).forEach((live) => live.dispose()));

const withDraws = (model, draws) => setIn(model, ["psa", "draws"], draws);
const bitsOf = ({ draw, cost, effect, inputs, tracked }) =>
  [
    [...inputs.keys()],
    draw,
    ...cost,
    ...effect,
    ...inputs.values(),
    ...[...tracked.values()].flat(),
  ].map((column) => [...column]);
const faults = (error) => diagnosticsOf(error).map(({ message }) => message);
const fresh = async (model) => (await psaOf(compileModel(readModel(writeModel(model))))).sample;

/** `run` gives what a model's draws took: the loops over cycles, the samplers, and the rows. */
function watched(inner = localPool()) {
  let jobs = [];
  const pool = { ...inner, run: (...job) => (jobs.push(job), inner.run(...job)) };
  const live = new LiveModel(pool);
  opened.push(live);
  async function run(model) {
    jobs = [];
    live.setModel(model);
    const sample = await live.result("sample", {});
    expect(bitsOf(sample)).toEqual(bitsOf(await fresh(model)));
    const code = [...new Set(jobs.map(([kernel]) => kernel))]
      .flatMap(({ sources, drawn }) => [...sources, ...drawn.map(({ sampler }) => `${sampler}()`)])
      .join();
    const count = (pattern) => code.match(pattern)?.length ?? 0;
    const rows = jobs.reduce((sum, [, batch]) => sum + batch.rows, 0);
    return { loops: count(/for\(let k=/g), samplers: count(/sample\w+\(/g), rows, code };
  }
  return { live, run };
}

describe("an edit redoes only what it reaches", () => {
  const large = withDraws(setIn(exampleModel("large"), ["timeline", "horizon"], "2"), 50);

  test("a cost or a utility draws itself again and runs no cycle", async () => {
    const { run } = watched();
    expect(await run(large)).toMatchObject({ loops: 3, samplers: 28 });
    const dearer = withFormula(large, "c_3", "GAMMA(mean=350, se=60)");
    expect(await run(dearer)).toMatchObject({ loops: 0, samplers: 1 });
    expect(await run(withFormula(dearer, "u_2", "0.8"))).toMatchObject({ loops: 0, samplers: 0 });
    expect(await run(large)).toMatchObject({ rows: 0 });
  });

  test("an input of one strategy leaves the others alone", async () => {
    const { run } = watched();
    await run(large);
    expect(await run(withFormula(large, "rr_b", "0.5"))).toMatchObject({ loops: 1, samplers: 0 });
    expect(await run(withFormula(large, "p_1", "0.03"))).toMatchObject({ loops: 3, samplers: 0 });
  });

  test("more draws run only the new ones, and another seed runs all", async () => {
    const { run } = watched();
    await run(large);
    expect(await run(withDraws(large, 80))).toMatchObject({ rows: 30 });
    expect(await run(withDraws(large, 40))).toMatchObject({ rows: 0 });
    expect(await run(setIn(large, ["psa", "seed"], 2))).toMatchObject({ rows: 50, loops: 3 });
  });

  test.each([
    ["per_year", "price * 1.02 ^ time"],
    ["per_cycle", "IF(time < 2, price, other / 2) + 5"],
    ["per_cycle", "other - price * time / 100"],
    ["per_cycle", "IF(state_cycle <= 2, price, 0)"],
    ["on_exit", "price / (1 + time)"],
    ["per_year", "price + other", "simpson"],
    ["on_entry", "price", "simpson"],
  ])("a price in %s: %s", async (key, formula, counting = "half_cycle") => {
    const model = modelOf({
      strategies: ["a"],
      timeline: { horizon: 20 },
      decision: { cost: "cost + TOTAL(chain.ill * price)", effect: "1", wtp: 1 },
      psa: { draws: 40 },
      cells: {
        p: "BETA(mean=0.2, se=0.02)",
        price: "GAMMA(mean=100, se=10)",
        other: 30,
        chain: {
          markov: {
            start: { well: 1 },
            transitions: { well: { well: "rest", ill: "p" }, ill: { ill: "rest", well: "p / 2" } },
          },
        },
        cost: { outcome: { of: "chain", discount: "3%", counting, [key]: { ill: formula } } },
      },
    });
    const { run } = watched();
    expect((await run(model)).loops).toBeGreaterThan(0);
    expect(await run(withFormula(model, "price", "70"))).toMatchObject({ loops: 0, rows: 40 });
  });

  test("costly traces outlast a new discount rate", async () => {
    const trial = withDraws(exampleModel("trial-to-model"), 40);
    const { run } = watched();
    expect((await run(trial)).code).toContain("cumulativeHazard");
    const { code, loops } = await run(withFormula(trial, "discount_rate", "5%"));
    expect([code.includes("cumulativeHazard"), loops > 0]).toEqual([false, true]);
  });

  test("a cell that reads a simulation does not run its patients again", async () => {
    const model = modelOf(`
      strategies: [a, b]
      decision: { cost: price * sim.years, effect: sim.years, wtp: 1 }
      psa: { draws: 40 }
      cells:
        price: 10
        rate: { by_strategy: { a: "GAMMA(mean=1, se=0.1)", b: "GAMMA(mean=2, se=0.1)" } }
        sim:
          simulation:
            patients: 20
            events:
              death: { first: DRAW.TIME(CURVE.EXPONENTIAL(rate=rate)), actions: [{ end: patient }] }
            outcomes: { years: { per_year: 1 } }`);
    const { run } = watched();
    const simulations = async (edited) => (await run(edited)).code.split("simulate(").length - 1;
    expect(await simulations(model)).toBe(2);
    expect(await simulations(withFormula(model, "price", "20"))).toBe(0);
    expect(await simulations(setIn(model, ["cells", "rate", "by_strategy", "b"], "3"))).toBe(1);
    const charged = ["cells", "sim", "simulation", "outcomes", "years", "per_year"];
    expect(await simulations(setIn(model, charged, "1 / (1 + rate)"))).toBe(2);
  });

  test("an input of one subgroup leaves the others alone, and their shares run no cycle", async () => {
    const model = modelOf(`
      strategies: [usual, drug]
      dimensions: { risk: { poor: Poor, good: Good } }
      timeline: { horizon: 10 }
      decision: { cost: 10 * years, effect: years, wtp: 1, share: mix }
      psa: { draws: 40 }
      cells:
        p: { by: { risk: { poor: "BETA(mean=0.3, se=0.02)", good: "BETA(mean=0.1, se=0.02)" } } }
        mix: { by: { risk: { poor: 0.4, good: rest } } }
        rr: { by_strategy: { usual: 1, drug: 0.5 } }
        chain:
          markov:
            start: { alive: 1 }
            transitions: { alive: { alive: rest, dead: p * rr }, dead: { dead: 1 } }
        years: { outcome: { of: chain, per_year: { alive: 1 } } }`);
    const { run } = watched();
    const poor = (cell, formula) => setIn(model, ["cells", cell, "by", "risk", "poor"], formula);
    expect(await run(model)).toMatchObject({ loops: 4 });
    expect(await run(poor("p", "BETA(mean=0.4, se=0.02)"))).toMatchObject({ loops: 2 });
    expect(await run(poor("mix", "0.7"))).toMatchObject({ loops: 0, rows: 40 });
  });

  test("a workbook is run again only for an edit to it or to its inputs", async () => {
    const model = withDraws(withFormula(WITH_WORKBOOK, "price", "GAMMA(mean=100, se=10)"), 40);
    const { run } = watched();
    const runs = async (edited) => (await run(edited)).code.includes("runWorkbook(");
    const doses = ["cells", "book", "workbook", "sheets", "Inputs", "cells"];
    expect(await runs(model)).toBe(true);
    expect(
      await runs(setIn(model, ["cells", "cost", "by_strategy", "drug"], "2 * book.spent")),
    ).toBe(false);
    expect(await runs(withFormula(model, "price", "GAMMA(mean=90, se=10)"))).toBe(true);
    expect(await runs(setIn(model, doses, getIn(model, doses).replace("B3: 2", "B3: 3")))).toBe(
      true,
    );
  });

  test("changing the draws that a caller was given changes none that are kept", async () => {
    const { live, run } = watched();
    await run(large);
    const { cost, inputs } = await live.result("sample", {});
    for (const column of [...cost, ...inputs.values()]) column.fill(0);
    await run(withFormula(large, "u_1", "0.5"));
  });
});

test("what is kept stays within its bound, and a long drag of a price pushes out no sum", async () => {
  const kept = new Kept(16_000);
  const { run } = watched({ ...localPool(), kept });
  const kidney = withDraws(exampleModel("ckd"), 200);
  await run(kidney);
  let most = 0;
  for (let price = 1; price <= 45; price++) {
    expect(await run(withFormula(kidney, "c_ace", String(price)))).toMatchObject({ loops: 0 });
    most = Math.max(most, kept.size);
  }
  expect(most).toBeGreaterThan(15_000);
  expect(most).toBeLessThanOrEqual(16_000);
  await run(withDraws(kidney, 10_000));
  expect(kept.size).toBeLessThanOrEqual(16_000);
});

describe("a cell that is lowered again takes over what the edit has not reached", () => {
  async function sheetAfter(live, model) {
    let sheet;
    const stop = live.watchSheet((state) => (sheet = state));
    live.setModel(model);
    await live.result("faults", {});
    stop();
    return sheet;
  }

  test("a new price sums no cycle in the base case", async () => {
    const large = exampleModel("large");
    const { live } = watched();
    await sheetAfter(live, large);
    const sources = vi.spyOn(Program.prototype, "sources");
    const code = async (cell, formula) => {
      sources.mockClear();
      await sheetAfter(live, withFormula(large, cell, formula));
      return sources.mock.results.flatMap(({ value }) => value).join();
    };
    expect(await code("c_3", "350")).not.toContain("for(let k=");
    expect(await code("p_3", "0.1")).toContain("for(let k=");
    sources.mockRestore();
  });

  test.each(SEEDS)(
    "the sheet of model %i, faults and all, is that of a fresh start",
    async (seed) => {
      const { pick, chance } = randomStream(seed);
      const start = modelOf(wildModel(seed));
      const { live } = watched();
      let model = start;
      for (let step = 0; step < 12; step++) {
        const [actual, expected] = [
          await sheetAfter(live, model),
          await sheetAfter(watched().live, model),
        ];
        expect(actual, `edit ${step}`).toEqual(expected);
        const [name, cell] = pick([...start.cells]);
        const { path, formula } = pick(formulasOf(cell)) ?? {};
        const change = pick([
          `  ${formula}`,
          `(${formula}) * 0.9`,
          `-(${formula})`,
          `(${formula}) / 0`,
        ]);
        if (chance(0.2)) model = setIn(model, ["timeline", "horizon"], pick(["3", "5", "8"]));
        else if (path) model = setIn(chance(0.5) ? model : start, ["cells", name, ...path], change);
      }
    },
  );
});

describe("after any edits, the draws are those of a fresh run of the saved file", () => {
  /** It is sent copies, as a worker is, and answers out of turn. */
  const copyingThread = (random) => () => {
    const run = jobRunner();
    return {
      async run(job) {
        for (let turn = random.below(3); turn >= 0; turn--) await new Promise(setImmediate);
        return run(structuredClone(job));
      },
      close() {},
    };
  };

  function edited(model, history, { below, pick, chance }) {
    if (chance(0.12)) return pick(history);
    if (chance(0.12)) return withDraws(model, pick([20, 70, 150]));
    if (chance(0.05)) return setIn(model, ["psa", "seed"], 1 + below(2));
    const [name, cell] = pick([...model.cells]);
    const { path, formula } = pick(formulasOf(cell)) ?? {};
    const numbers = [...(formula ?? "").matchAll(/(?<![\w.])\d+(\.\d+)?/g)];
    if (!path) return model;
    const at = numbers.length > 0 && chance(0.8) && pick(numbers);
    const next = at
      ? formula.slice(0, at.index) +
        Number(at[0]) * pick([0.5, 0.9, 0.99]) +
        formula.slice(at.index + at[0].length)
      : `(${formula}) * ${pick(["0.9", "0", "(1 - 1e-15)"])}`;
    const candidate = setIn(model, ["cells", name, ...path], next);
    const [before, after] = [model, candidate].map((one) => errorsOf(compileModel(one)).length);
    return after > before ? model : candidate;
  }

  async function check(start, seed, pool, edits) {
    const random = randomStream(seed);
    const live = new LiveModel(pool);
    opened.push(live);
    live.watch("sample", {}, () => {});
    const history = [withDraws(start, 70)];
    for (let step = 0; step <= edits; step++) {
      const model = history.at(-1);
      live.setModel(model);
      // Some runs are cut short by the next edit, and leave only their first draws.
      if (step < edits && random.chance(0.25))
        for (let turn = random.below(9); turn > 0; turn--) await new Promise(setImmediate);
      else {
        const [actual, expected] = await Promise.all(
          [live.result("sample", {}), fresh(model)].map((sample) => sample.then(bitsOf, faults)),
        );
        expect(actual, `edit ${step}`).toEqual(expected);
      }
      history.push(edited(model, history, random));
    }
    // Or else there was next to nothing to compare.
    expect(new Set(history).size).toBeGreaterThan(edits / 3);
  }

  function poolFor(seed) {
    const pool =
      seed % 3 === 0 ? localPool() : threadPool(1 + (seed % 3), copyingThread(randomStream(seed)));
    return { ...pool, kept: new Kept(seed % 2 ? undefined : 6000) };
  }

  test.each(SEEDS)("Markov model %i", (seed) =>
    check(modelOf(modelFrom(randomPlan(seed, { states: 3, cycles: 30 }))), seed, poolFor(seed), 10),
  );

  test.each(SEEDS)("model %i of every kind of cell, with errors in some draws", (seed) => {
    const wild = wildModel(seed);
    const numbers = [...compileModel(modelOf(wild)).compiled.values()].filter(
      ({ definition, causes, values: [value] }) =>
        !definition.key.startsWith("@") && causes.length === 0 && (value.whole ?? value).node,
    );
    const track = numbers.map(({ name, values: [value] }) =>
      (value.whole ?? value).node.varies ? `TOTAL(${name})` : name,
    );
    const decision = { cost: "u0 + f1", effect: "u1", wtp: 1 };
    return check(modelOf({ ...wild, decision, psa: { track } }), seed, poolFor(seed), 8);
  });

  test("the oncology example, on two real threads", () =>
    check(
      setIn(exampleModel("trial-to-model"), ["timeline", "horizon"], "8"),
      1,
      threadPool(2, startThread),
      8,
    ));
});
