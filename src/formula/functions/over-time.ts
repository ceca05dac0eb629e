import { quoteNumber } from "../../diagnostics/diagnostic";
import { BY_CYCLE, type Node } from "../../ir/node";
import { linearTotal } from "../../ir/linear";
import { sumBefore } from "../../ir/recurrence";
import { definer, type FormulaFunction } from "../arguments";
import { LIFETIME_QALYS } from "./lifetime";

const timed = definer({ needs: "timeline" });

export const OVER_TIME: readonly FormulaFunction[] = [
  timed(
    "TOTAL(x)",
    "The sum of x over all cycles. An outcome's by_cycle is already discounted, and leaves out at_start.",
    ["TOTAL(cycle)", 55],
    (args) => {
      const [{ builder }, cycles, value] = [args, args.scope.cycles(), args.series(0)];
      const payoffs = value.varies === BY_CYCLE ? [{ value, weigh: (part: Node) => part }] : [];
      return linearTotal(builder, cycles, value, { factor: builder.node(1), payoffs });
    },
    { sumsCycles: true },
  ),
  timed(
    "CUMULATIVE(x)",
    "The sum of x up to and including this cycle. An outcome's by_cycle is already discounted, and leaves out at_start.",
    ["AT(CUMULATIVE(cycle), 2)", 6],
    (args) => {
      const x = args.series(0);
      return args.builder.add(sumBefore(args.builder, args.scope.cycles(), x), x);
    },
    { sumsCycles: true },
  ),
  timed(
    "PREVIOUS(x, first)",
    "x in the cycle before, or first in the first cycle. x may read the cell that it is in, or a cell that reads that one.",
    ["AT(PREVIOUS(cycle, 0), 2)", 2],
    (args) => args.scope.previous(args.series(1), () => args.series(0)),
    { lags: true, passesOn: () => true },
  ),
  timed(
    "AT(x, years)",
    "x in the cycle that holds a time. The horizon starts one more cycle.",
    ["AT(cycle, 2.5)", 3],
    (args) => {
      const { builder, scope } = args;
      const [cycles, length] = [scope.cycles(), scope.cycleLength()];
      const cycleAt = (years: Node): Node => builder.call("floor", [builder.divide(years, length)]);
      const within = (years: Node): Node =>
        builder.all(builder.atMost(0, years), builder.atMost(cycleAt(years), cycles));
      return builder.at(
        args.series(0),
        cycleAt(args.checked(1, `from 0 to the horizon, ${quoteNumber(cycles * length)}`, within)),
      );
    },
    { passesOn: (index) => index === 0 },
  ),
  LIFETIME_QALYS,
];
