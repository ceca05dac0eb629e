import { expect, test, vi } from "vitest";
import { compileModel } from "../../src/engine/compiled-model";
import { localPool } from "../../src/engine/pool";
import { LiveModel } from "../../src/graph/live-model";
import { errorsOf, modelOf } from "../support/models";

vi.mock("../../src/diagnostics/limits", async (original) => ({
  LIMITS: { ...(await original()).LIMITS, terms: 1000 },
}));

/** Each cell takes about two terms for each that it is given. */
function modelWith(sizes: Record<string, number>, base = 1) {
  const cells = Object.entries(sizes).map(([name, size]) => [name, `base${" + 1".repeat(size)}`]);
  return modelOf({
    strategies: ["usual"],
    decision: { cost: Object.keys(sizes).join(" + "), effect: 1 },
    cells: { base: `UNIFORM(min=0, max=${2 * base})`, ...Object.fromEntries(cells) },
  });
}

async function faultsAfter(...models) {
  const live = new LiveModel(localPool());
  let faults;
  for (const model of models) {
    live.setModel(model);
    faults = await live.result("faults", {});
  }
  live.dispose();
  return faults.errors.map(({ code, path }) => `${code} in ${path[1]}`);
}

const HEAVY = modelWith({ first: 300, second: 300 });

test("cells that fit one by one are refused together, once", async () => {
  expect(await faultsAfter(modelWith({ first: 300 }))).toEqual([]);
  expect(await faultsAfter(HEAVY)).toEqual([expect.stringMatching(/^limit in (first|second)$/)]);
  expect(errorsOf(compileModel(HEAVY))).toMatchObject([{ path: ["cells", "second", "formula"] }]);
});

test("making room in another cell brings the refused one back", async () => {
  const lighter = modelWith({ first: 10, second: 300 });
  expect(await faultsAfter(HEAVY, lighter)).toEqual([]);
  expect(await faultsAfter(HEAVY, modelWith({ first: 300, second: 10 }))).toEqual([]);
  expect(errorsOf(compileModel(lighter, compileModel(HEAVY)))).toEqual([]);
});

test("what edits have replaced or removed no longer counts", async () => {
  const edits = [
    ...[1, 2, 3].map((base) => modelWith({ first: 300 }, base)),
    modelWith({ first: 10, second: 300 }),
    modelWith({ first: 300, second: 10 }),
    modelWith({ third: 300 }),
  ];
  for (let count = 1; count <= edits.length; count++)
    expect(await faultsAfter(...edits.slice(0, count))).toEqual([]);
});

test("a variant counts the cells that it shares with its original", () => {
  const like = compileModel(modelWith({ first: 300 }));
  expect(errorsOf(compileModel(HEAVY, like))).toMatchObject([{ code: "limit" }]);
});
