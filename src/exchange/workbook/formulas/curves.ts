// Each family's cumulative hazard, hazard and inverse. {0} is the time, or the hazard to be reached.
import type { Node } from "../../../ir/node";
import type { Term } from "./term";
import type { Translator } from "./translator";

const FORMS = new Map([
  ["exponential_cumulativeHazard", "{1}*{0}"],
  ["exponential_hazard", "{1}"],
  ["weibull_cumulativeHazard", "({0}/{2})^{1}"],
  ["weibull_hazard", "IF({1}=1,1/{2},{1}/{2}*({0}/{2})^({1}-1))"],
  ["weibull_ph_cumulativeHazard", "{2}*{0}^{1}"],
  ["weibull_ph_hazard", "IF({1}=1,{2},{1}*{2}*{0}^({1}-1))"],
  ["gompertz_cumulativeHazard", "{2}*IF(ABS({1}*{0})<1E-5,{0}*(1+{1}*{0}/2),(EXP({1}*{0})-1)/{1})"],
  ["gompertz_hazard", "{2}*EXP({1}*{0})"],
  ["loglogistic_cumulativeHazard", "LN(1+({0}/{2})^{1})"],
  ["loglogistic_hazard", "IF({1}=1,1,{1}*({0}/{2})^({1}-1))/{2}/(1+({0}/{2})^{1})"],
  ["lognormal_cumulativeHazard", "IF({0}>0,-LN(NORMSDIST(({1}-LN({0}))/{2})),0)"],
  [
    "lognormal_hazard",
    "IF({0}>0,NORMDIST(LN({0}),{1},{2},FALSE)/{0}/NORMSDIST(({1}-LN({0}))/{2}),0)",
  ],
  ["exponential_timeAt", "{0}/{1}"],
  ["weibull_timeAt", "{2}*{0}^(1/{1})"],
  ["weibull_ph_timeAt", "({0}/{2})^(1/{1})"],
  ["loglogistic_timeAt", "{2}*(EXP({0})-1)^(1/{1})"],
  ["lognormal_timeAt", "EXP({1}-{2}*NORMSINV(EXP(-{0})))"],
]);

const FRACTION_DEPTH = 8;

/** Legendre's continued fraction for the upper incomplete gamma function, of {0} with shape {1}. */
function fraction(depth = 0): string {
  const head = `{0}+${2 * depth + 1}-{1}`;
  const next = depth + 1;
  return next > FRACTION_DEPTH ? head : `${head}-${next}*(${next}-{1})/(${fraction(next)})`;
}

// Excel has no upper tail for the gamma, and 1 − GAMMADIST loses its digits as survival nears 0.
const GAMMA =
  "IF(GAMMADIST({0},{1},1,TRUE)<0.99999,-LN(1-GAMMADIST({0},{1},1,TRUE))," +
  `{0}-{1}*LN({0})+GAMMALN({1})+LN(${fraction()}))`;

export function hasCurveFormula(callee: string): boolean {
  return FORMS.has(callee) || /^(gen)?gamma_cumulativeHazard$/.test(callee);
}

/** Prentice's form: log-normal at q = 0, else one tail of a gamma with shape 1 / q². */
function generalisedGamma(translator: Translator, node: Node): Term {
  const { builder } = translator;
  const [time, mu, sigma, q] = node.args;
  const started = builder.less(0, time);
  const safeTime = builder.if(started, time, 1);
  const w = builder.divide(builder.subtract(builder.call("ln", [safeTime]), mu), sigma);
  const shape = builder.divide(1, builder.if(q, builder.multiply(q, q), 1));
  const x = builder.multiply(shape, builder.call("exp", [builder.multiply(q, w)]));
  const minusLog = (share: Node): Node => builder.negate(builder.call("ln", [share]));
  const skewed = builder.if(
    builder.less(0, q),
    builder.call("gamma_cumulativeHazard", [x, shape, 1]),
    minusLog(builder.call("gammaCdf", [x, shape])),
  );
  const normal = minusLog(builder.call("normalCdf", [builder.negate(w)]));
  return translator.of(builder.if(started, builder.if(q, skewed, normal), 0));
}

export function curveTerm(translator: Translator, node: Node, args: readonly Term[]): Term {
  const { builder } = translator;
  const callee = node.callee as string;
  if (callee === "gengamma_cumulativeHazard") return generalisedGamma(translator, node);
  const time = args[0].nonNegative ? node.args[0] : builder.max(node.args[0], 0);
  const form = FORMS.get(callee);
  if (form) return translator.make(node, form, [translator.of(time), ...args.slice(1)]);
  return translator.make(node, GAMMA, [
    translator.of(builder.multiply(node.args[2], time)),
    args[1],
  ]);
}
