import { cellOf, type Diagnostic, type Path, placeOf } from "../../src/diagnostics/diagnostic";
import { CELL_KINDS } from "../../src/model/cell";

/** Where in its cell, in the editors' words and not the file's keys. */
function partOf([kind, ...keys]: Path): Path {
  if (keys.length === 0) return CELL_KINDS.some((other) => other === kind) ? [] : [kind];
  const [first, from, to] = keys;
  if (kind === "tree" && keys.length > 1) {
    const isPayoff = keys.at(-2) === "payoffs";
    const trail = keys.slice(0, isPayoff ? -2 : undefined).filter((_, at) => at % 2 === 1);
    if (isPayoff) return [`${keys.at(-1)} at ${trail.join(" › ") || "the start"}`];
    return keys.length % 2 === 1 && keys.at(-1) === "p"
      ? [`the probability of ${trail.join(" › ")}`]
      : trail;
  }
  if (kind === "markov" && from !== undefined) {
    if (first === "start") return [`the start of ${from}`];
    if (first === "transitions")
      return [to === undefined ? `the row of ${from}` : `${from} → ${to}`];
  }
  if (kind === "table" && first === "rows" && typeof from === "number") {
    return [`row ${from + 1}${typeof to === "number" ? `, column ${to + 1}` : ""}`];
  }
  return kind === "outcome" ? [String(first).replaceAll("_", " "), ...keys.slice(1)] : keys;
}

const SETTING_WORDS = new Map<Path[number], string>([
  ["wtp", "willingness to pay"],
  ["psa", "PSA"],
  ["scenarios", "scenario"],
]);

function settingWords(key: Path[number], at: number, path: Path): Path {
  // A scenario's name is the user's own.
  if (typeof key === "number" || (at === 1 && path[0] === "scenarios")) return [key];
  return [SETTING_WORDS.get(key) ?? key.replaceAll("_", " ")];
}

/** The place of a fault, as every pane of the page names it. */
export function placeInWords(diagnostic: Partial<Diagnostic>): string {
  const { path = [] } = diagnostic;
  if (cellOf(path) === undefined)
    return placeOf({ ...diagnostic, path: path.flatMap(settingWords) });
  const start = path[0] === "scenarios" ? 4 : 2;
  const part = path.length > start ? partOf(path.slice(start)) : [];
  // A formula for one strategy would otherwise name it twice.
  const isRepeated = path[start] === "by_strategy" && part[0] === diagnostic.strategy;
  return placeOf({
    ...diagnostic,
    path: [...path.slice(0, start), "formula", ...(isRepeated ? [] : part)],
  });
}
