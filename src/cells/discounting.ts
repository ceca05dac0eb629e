import { type Path, quoteNumber } from "../diagnostics/diagnostic";
import { power } from "../formula/functions/arithmetic";
import { BY_CYCLE, type Fault, type Node } from "../ir/node";
import { carried } from "../ir/recurrence";
import type { Lowering } from "./lowering";
import type { Formula } from "./shapes";
import type { DiscountAt } from "./timing";

const SHARE_OF_CYCLE: Record<DiscountAt, number> = { start: 0, mid: 0.5, end: 1 };

const TOO_LOW: Fault = {
  explain: (value) => ({
    code: "out-of-range",
    message: `The discount rate is ${quoteNumber(value)}.`,
    remedy: "It must be above −100%.",
  }),
};

/** A yearly discount rate, checked. */
export function lowerRate(lowering: Lowering, path: Path, formula: Formula, mayVary: number): Node {
  const { builder, scope } = lowering;
  const rate = lowering.number(path, formula, mayVary);
  const base = rate.value ?? scope.baseOf(rate);
  const first = typeof base === "number" ? base : base[0];
  if (first >= 1) {
    lowering.warn(path, {
      code: "high-discount",
      message: `The discount rate is ${quoteNumber(100 * first)}% a year.`,
      remedy: `If you meant ${quoteNumber(first)}%, write it with the % sign.`,
    });
  }
  return lowering.at(path, () => builder.require(rate, builder.less(-1, rate), TOO_LOW));
}

/** The discount factor in each cycle. A rate that varies by cycle compounds cycle by cycle. */
export function lowerDiscountFactor(
  lowering: Lowering,
  formula: Formula | undefined,
  discountAt: DiscountAt,
): Node {
  const { builder, scope } = lowering;
  if (formula === undefined) return builder.node(1);
  const growth = builder.add(1, lowerRate(lowering, ["discount"], formula, BY_CYCLE));
  const [cycles, length, share] = [scope.cycles(), scope.cycleLength(), SHARE_OF_CYCLE[discountAt]];
  return lowering.at(["discount"], () => {
    if (growth.varies === 0)
      return power(
        builder,
        growth,
        builder.multiply(builder.add(builder.cycle(cycles), share), -length),
      );
    const atStart = carried(builder, cycles, 1, (factor) =>
      builder.multiply(factor, power(builder, growth, -length)),
    );
    return builder.multiply(atStart, power(builder, growth, -share * length));
  });
}
