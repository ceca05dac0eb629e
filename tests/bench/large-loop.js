// The model of tests/reference/large.qalyx.yaml as plain loops over typed arrays. It is given its
// draws, checks nothing, and computes mortality and discounting once.
import { isMainThread, parentPort } from "node:worker_threads";

const [LIVING, CYCLES] = [9, 600];
const DRUG_COSTS = [0, 150, 300];
const mortality = new Float64Array(CYCLES * LIVING);
const discount = new Float64Array(CYCLES);
for (let cycle = 0; cycle < CYCLES; cycle++) {
  discount[cycle] = 1.035 ** -((cycle + 1) / 12);
  for (let state = 0; state < LIVING; state++) {
    const hazard = 0.0005 * Math.exp((0.08 * cycle) / 12) * (1 + state / 4);
    mortality[cycle * LIVING + state] = 1 - Math.exp(-hazard);
  }
}

/** `inputs` has a column for each of rr_a, rr_b, p_1 to p_8, c_1 to c_9 and u_1 to u_9. */
export function largeLoop(inputs) {
  const draws = inputs[0].length;
  const totals = new Float64Array(draws * 6);
  const [occupancy, progression, costs, utilities] = [0, 0, 0, 0].map(
    () => new Float64Array(LIVING),
  );
  for (let draw = 0; draw < draws; draw++) {
    for (let strategy = 0; strategy < 3; strategy++) {
      const ratio = strategy === 0 ? 1 : inputs[strategy - 1][draw];
      for (let state = 0; state < LIVING; state++) {
        occupancy[state] = state === 0 ? 1 : 0;
        progression[state] = state < LIVING - 1 ? inputs[2 + state][draw] * ratio : 0;
        costs[state] = inputs[10 + state][draw] + DRUG_COSTS[strategy];
        utilities[state] = inputs[19 + state][draw] / 12;
      }
      let cost = 0;
      let qalys = 0;
      for (let cycle = 0; cycle < CYCLES; cycle++) {
        let entering = 0;
        let cycleCost = 0;
        let cycleQalys = 0;
        for (let state = 0; state < LIVING; state++) {
          const before = occupancy[state];
          const after =
            before * (1 - progression[state] - mortality[cycle * LIVING + state]) + entering;
          entering = before * progression[state];
          occupancy[state] = after;
          cycleCost += after * costs[state];
          cycleQalys += after * utilities[state];
        }
        cost += cycleCost * discount[cycle];
        qalys += cycleQalys * discount[cycle];
      }
      totals[draw * 6 + strategy] = cost;
      totals[draw * 6 + 3 + strategy] = qalys;
    }
  }
  return totals;
}

if (!isMainThread) parentPort.on("message", (inputs) => parentPort.postMessage(largeLoop(inputs)));
