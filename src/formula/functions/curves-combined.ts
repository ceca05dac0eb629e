// Curves made from other curves, exactly.
import type { Builder } from "../../ir/builder";
import type { Node } from "../../ir/node";
import type { Curve } from "../values";
import {
  earliestBreak,
  gathered,
  parametersOf,
  scaledBy,
  timeToGather,
  withSolvedTimes,
} from "./curve-parts";

export function withHazardRatio(curve: Curve, ratio: Node): Curve {
  return {
    ...curve,
    parameters: parametersOf([curve], ratio),
    cumulativeHazard: (builder, years) =>
      scaledBy(builder, ratio, curve.cumulativeHazard(builder, years)),
    hazard: (builder, years) => scaledBy(builder, ratio, curve.hazard(builder, years)),
    timeAt(builder, target) {
      const needed = timeToGather(builder, target, ratio);
      return builder.if(ratio, curve.timeAt(builder, needed), needed);
    },
  };
}

export function withTimeRatio(curve: Curve, ratio: Node): Curve {
  return {
    type: "curve",
    parameters: parametersOf([curve], ratio),
    cumulativeHazard: (builder, years) =>
      curve.cumulativeHazard(builder, builder.divide(years, ratio)),
    hazard: (builder, years) =>
      builder.divide(curve.hazard(builder, builder.divide(years, ratio)), ratio),
    timeAt: (builder, target) => builder.multiply(curve.timeAt(builder, target), ratio),
    nextBreak: (builder, years) =>
      builder.multiply(curve.nextBreak(builder, builder.divide(years, ratio)), ratio),
  };
}

/** Those who reach `moment` on the first curve go on with the hazard that the second has then. */
export function joined(maker: Builder, first: Curve, second: Curve, moment: Node): Curve {
  const [reached, skipped] = [first, second].map((curve) => curve.cumulativeHazard(maker, moment));
  return {
    type: "curve",
    parameters: parametersOf([first, second], moment, reached, skipped),
    cumulativeHazard: (builder, years) =>
      builder.if(
        builder.less(moment, years),
        builder.add(reached, gathered(builder, skipped, second.cumulativeHazard(builder, years))),
        first.cumulativeHazard(builder, years),
      ),
    hazard: (builder, years) =>
      builder.if(
        builder.less(years, moment),
        first.hazard(builder, years),
        second.hazard(builder, years),
      ),
    timeAt: (builder, target) =>
      builder.if(
        builder.less(reached, target),
        builder.max(
          moment,
          second.timeAt(builder, builder.add(builder.subtract(target, reached), skipped)),
        ),
        builder.min(moment, first.timeAt(builder, target)),
      ),
    nextBreak: (builder, years) =>
      builder.if(
        builder.less(years, moment),
        builder.min(moment, first.nextBreak(builder, years)),
        second.nextBreak(builder, years),
      ),
  };
}

export function withAddedHazards(curves: readonly Curve[]): Curve {
  if (curves.length === 1) return curves[0];
  return withSolvedTimes({
    type: "curve",
    parameters: parametersOf(curves),
    cumulativeHazard: (builder, years) =>
      builder.sum(curves.map((curve) => curve.cumulativeHazard(builder, years))),
    hazard: (builder, years) => builder.sum(curves.map((curve) => curve.hazard(builder, years))),
    nextBreak: (builder, years) => earliestBreak(builder, curves, years),
  });
}

/** The weights sum to 1. */
export function mixed(weights: readonly Node[], curves: readonly Curve[]): Curve {
  // Survival is taken relative to the group that fares best, so that it cannot underflow.
  function relative(builder: Builder, years: Node): { least: Node; logs: Node[] } {
    const hazards = curves.map((curve, group) =>
      builder.if(weights[group], curve.cumulativeHazard(builder, years), Infinity),
    );
    const least = hazards.reduce((a, b) => builder.min(a, b));
    return { least, logs: hazards.map((hazard) => builder.subtract(least, hazard)) };
  }
  const weighted = (builder: Builder, callee: "exp" | "expm1", logs: readonly Node[]): Node[] =>
    logs.map((log, group) => builder.multiply(weights[group], builder.call(callee, [log])));

  return withSolvedTimes({
    type: "curve",
    parameters: parametersOf(curves, ...weights),
    cumulativeHazard(builder, years) {
      const { least, logs } = relative(builder, years);
      const lost = builder.max(-1, builder.sum(weighted(builder, "expm1", logs)));
      const hazard = builder.subtract(least, builder.call("log1p", [lost]));
      return builder.if(builder.less(least, Infinity), hazard, Infinity);
    },
    hazard(builder, years) {
      const { least, logs } = relative(builder, years);
      const shares = weighted(builder, "exp", logs);
      const events = shares.map((share, group) =>
        builder.if(share, builder.multiply(share, curves[group].hazard(builder, years)), 0),
      );
      const hazard = builder.divide(builder.sum(events), builder.sum(shares));
      return builder.if(builder.less(least, Infinity), hazard, Infinity);
    },
    nextBreak: (builder, years) => earliestBreak(builder, curves, years),
  });
}

/** S = cured + (1 − cured) × the curve. */
export function withCure(maker: Builder, curve: Curve, cured: Node): Curve {
  const uncured = maker.subtract(1, cured);
  const never: Curve = {
    ...curve,
    cumulativeHazard: (builder) => builder.node(0),
    hazard: (builder) => builder.node(0),
  };
  return {
    ...mixed([cured, uncured], [never, curve]),
    nextBreak: curve.nextBreak,
    timeAt(builder, target) {
      const events = builder.negate(builder.call("expm1", [builder.negate(target)]));
      const needed = builder.negate(
        builder.call("log1p", [builder.negate(builder.divide(events, uncured))]),
      );
      const time = curve.timeAt(builder, builder.if(cured, needed, target));
      const reachable = builder.if(cured, builder.less(events, uncured), 1);
      return builder.if(target, builder.if(reachable, time, Infinity), 0);
    },
  };
}
