import { expect, test } from "vitest";
import { finishedPsa, psaRequestOf } from "../../src/analysis/psa/run";
import { LIMITS } from "../../src/diagnostics/limits";
import { runColumns } from "../../src/engine/batches";
import { startThread } from "../../src/engine/node-pool";
import { localPool, threadPool } from "../../src/engine/pool";
import { compiled } from "../support/models";

const { signal } = new AbortController();
const model = compiled({
  strategies: ["usual", "drug"],
  psa: { draws: 200 },
  decision: { cost: "price", effect: 1 },
  cells: { price: "UNIFORM(min=0, max=1)" },
});
const costsOn = async (pool) => (await finishedPsa(psaRequestOf(model), pool, signal)).sample.cost;

test("a thread that dies, at work or idle, is replaced and no draw changes", async () => {
  const threads = [];
  const pool = threadPool(1, () => {
    const thread = startThread();
    if (threads.push(thread) === 1) thread.close();
    return thread;
  });
  const expected = await costsOn(localPool());
  expect(await costsOn(pool)).toEqual(expected);
  threads[1].close();
  // Until the thread is known to have ended.
  await expect(threads[1].run({ batch: { rows: 0 } })).rejects.toBeDefined();
  expect(await costsOn(pool)).toEqual(expected);
  expect(threads).toHaveLength(3);
  pool.dispose();
});

test("threads together hold no more copies of a kernel than the limit on memory allows", async () => {
  let [active, most] = [0, 0];
  const pool = {
    size: 8,
    async run(_, { rows }) {
      most = Math.max(most, ++active);
      await new Promise(setImmediate);
      active--;
      return new Float64Array(rows);
    },
  };
  const memory = { length: LIMITS.storedNumbers / 2.5 };
  const kernel = { memory, outputs: [0], settings: [], drawn: [], given: [], kept: [] };
  await runColumns(pool, kernel, { seed: 1, firstDraw: 1, rows: 100 }, signal);
  expect(most).toBe(2);
});
