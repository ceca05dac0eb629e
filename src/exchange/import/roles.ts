// What a column of a parameter sheet holds, by the wording of its heading.

export const ROLES = {
  ignore: "Leave out",
  name: "Name",
  label: "Label",
  value: "Base case",
  live: "Live value or draw",
  distribution: "Distribution",
  se: "Standard error",
  logSe: "SE of the log",
  interval: "95% interval",
  lower: "95% interval: lower",
  upper: "95% interval: upper",
  range: "Range",
  low: "Low",
  high: "High",
  alpha: "Alpha",
  beta: "Beta",
  events: "Events",
  n: "Sample size",
  unit: "Unit",
  source: "Source",
  note: "Note",
  section: "Section",
} as const;

export type Role = keyof typeof ROLES;

const LONGEST_HEADING = 60;
const SE = String.raw`s ?e ?m?|s ?d|st(an)?d(ard)? ?(err(or)?|dev(iation)?)s?|st ?dev|standardfehler|ecart type|erreur (standard|type)|error estandar`;
const CI = String.raw`95 ?%?|c ?i|cri|95 ?%? ?ci|ci ?95|confidence|credible|2 5|97 5|[lu]c[il]`;
const LOW = String.raw`low(er|est)?|min(imum)?|lb|ll|lc[il]|2 5`;
const HIGH = String.raw`high(er|est)?|upper|max(imum)?|ub|ul|uc[il]|97 5`;
const BASE = String.raw`base ?(case)?|determinist\w*|default|point estimate`;

const words = (pattern: string): RegExp => new RegExp(`(^| )(${pattern})( |$|%)`, "u");
const both = (a: string, b: string): RegExp =>
  new RegExp(`(?=.*${words(a).source})(?=.*${words(b).source})`, "u");

/** The first that fits decides, so the particular comes before the general. */
const WORDINGS: readonly (readonly [Role, RegExp])[] = [
  ["source", words("sources?|refs?|references?(?! (case|value))|citations?|quelle|fuente|bron")],
  ["note", words("notes?|comments?|remarks?|assumptions?|justification|rationale")],
  // These would be taken for a 95% interval or a plain SE, which they are not.
  ["ignore", words(String.raw`(50|80|90|99) ?%?|iqr|variance|cv|% of (the )?(mean|value|base)`)],
  ["logSe", both(SE, "log|ln")],
  ["logSe", words("sdlog|selog")],
  ["se", words(SE)],
  ["lower", both(LOW, CI)],
  ["upper", both(HIGH, CI)],
  ["range", both(LOW, HIGH)],
  ["low", words(LOW)],
  ["high", words(HIGH)],
  ["alpha", words("alpha|alfa|α|shape|meanlog|(par|param|parameter) ?(1|a)|^a$")],
  ["beta", words("beta|β|scale|(par|param|parameter) ?(2|b)|^b$")],
  ["events", /^(number of |no of |n )?(events|successes|r)$/],
  ["n", /^(n|n total|total n|sample size|(number )?at risk)$/],
  ["distribution", words("dist|distr|distrib|distributions?|distribucion|verteilung|family")],
  ["live", words("live|active|current|used|in use|in model|applied|selected|sampled?")],
  ["value", words(BASE)],
  ["live", words("probabilistic|stochastic|psa|random|rand|draws?|drawn")],
  ["value", words("values?|mean|median|estimates?|average|baseline|wert|mittelwert|valeur|valor")],
  ["interval", words(CI)],
  ["range", words("range|interval|limits|bounds")],
  ["value", /^((unit )?(cost|price|amount)|formula)s?$/],
  ["unit", words("units?|einheit|unite|unidad")],
  ["section", words("section|category|group|heading|domain")],
  ["label", words("descriptions?|desc|label|definition|meaning|beschreibung|descripcion")],
  [
    "name",
    words(
      "names?|param|parameters?|variables?|var|inputs?|id|code|symbol|item|nom|nombre|parametre|parametro",
    ),
  ],
];

function plain(heading: string): string {
  return heading
    .normalize("NFKD")
    .replace(/\p{M}/gu, "")
    .replace(/(\p{Ll})(\p{Lu})/gu, "$1 $2")
    .toLowerCase()
    .replace(/[^\p{L}\p{N}%]+/gu, " ")
    .trim();
}

export function roleOf(heading: string): Role | undefined {
  if (heading.length > LONGEST_HEADING) return undefined;
  // "Mean (SE)" and "Value (95% CI)" are values, with more in brackets.
  const outside = plain(heading.replace(/[([±].*/s, ""));
  const fit = (text: string): Role | undefined => WORDINGS.find(([, way]) => way.test(text))?.[0];
  const whole = fit(plain(heading));
  return whole !== "live" &&
    fit(outside) === "value" &&
    !/^(lower|upper|low|high)$/.test(whole ?? "")
    ? "value"
    : (whole ?? fit(outside));
}

/** Whether a heading says outright that its values are the base case. */
export function namesBaseCase(heading: string): boolean {
  return words(BASE).test(plain(heading));
}
