// Takes one measurement of one build in a new process, through the library and on one thread.
// Usage: node measure.js BUILD_FOLDER JOB_AS_JSON. Prints JSON.
import console from "node:console";
import { readFileSync } from "node:fs";
import { performance } from "node:perf_hooks";
import process from "node:process";
import { pathToFileURL } from "node:url";

const [folder, job] = [process.argv[2], JSON.parse(process.argv[3])];
const { openModel } = await import(pathToFileURL(`${folder}/dist/node/index.js`).href);
const text = readFileSync(job.file, "utf8");

/** Long enough that compiling is a small part of it. */
const LEAST_MILLISECONDS = 1500;

/** In milliseconds. Processor time includes V8's own threads, which compile and collect. */
async function timed(work) {
  const [began, used] = [performance.now(), process.cpuUsage()];
  const value = await work();
  const { user, system } = process.cpuUsage(used);
  return { elapsed: performance.now() - began, processor: (user + system) / 1000, value };
}

const each = ({ elapsed, processor, value }, count) => ({
  elapsed: elapsed / count,
  processor: processor / count,
  value,
});
const median = (times) => times.toSorted((a, b) => a.elapsed - b.elapsed)[times.length >> 1];
const open = (settings) => openModel(text, { threads: 1, ...settings });

/** The summaries with their quantiles, the acceptability curves and the EVPI. Gives the means. */
async function fullResult(model) {
  const [psa] = await Promise.all(
    ["psa", "acceptability", "evpi"].map((one) => model.analyse(one)),
  );
  return psa.strategies.flatMap(({ cost, effect }) => [cost.mean, effect.mean]);
}

const JOBS = {
  /** The first run, then the median of each list of edits. No edit repeats a value. */
  async edits({ draws, edits = {} }) {
    let model;
    const times = { first: await timed(() => fullResult((model = open({ draws })))) };
    for (const [cell, formulas] of Object.entries(edits)) {
      const all = [];
      for (const formula of formulas)
        all.push(await timed(() => (model.set(cell, formula), fullResult(model))));
      times[cell] = { ...median(all), value: all.at(-1).value };
    }
    return times;
  },

  /** The base case alone: at first, after one edit, and the median after each further edit. */
  async baseCases({ cell, formulas }) {
    let model;
    const base = async () => void (await model.analyse("base"));
    const opening = await timed(() => ((model = open({ draws: 0 })), base()));
    const times = [];
    for (const formula of formulas)
      times.push(await timed(() => (model.set(cell, formula), base())));
    return { opening, first: times[0], later: median(times.slice(1)) };
  },

  /** Each run takes a new seed, so that none can reuse another's draws. */
  async eachDraw({ draws }) {
    const model = open({ draws });
    const { value } = await timed(() => fullResult(model));
    for (let seed = 2; ; seed++) {
      const time = await timed(() => (model.configure({ draws, seed }), fullResult(model)));
      if (time.elapsed >= LEAST_MILLISECONDS) return each({ ...time, value }, draws);
      draws = Math.ceil(draws * Math.min(30, (1.3 * LEAST_MILLISECONDS) / time.elapsed));
    }
  },

  /** The median of five, each of which reads and compiles the model anew and starts with no draw kept. */
  async reopened({ draws }) {
    const times = [];
    for (let seed = 1; seed <= 6; seed++)
      times.push(await timed(() => fullResult(open({ draws, seed }))));
    return each(median(times.slice(1)), draws);
  },

  async eachPatient({ patients }) {
    const model = open({ patients, draws: 0 });
    const times = [];
    for (let seed = 1; seed <= 4; seed++)
      times.push(
        await timed(() => (model.configure({ patients, draws: 0, seed }), model.analyse("base"))),
      );
    return each({ ...median(times.slice(1)), value: undefined }, 2 * patients);
  },
};

console.log(JSON.stringify(await JOBS[job.kind](job)));
