// The cell that a table or a transition matrix becomes.
import { findName, fold } from "../../formula/names";
import { kindOf, stateNotesOf } from "../../model/cell";
import { freeName, nameProblem } from "../../model/naming";
import type { Cell, Markov, Model } from "../../model/types";
import { quoted } from "../sheet";
import { findMatrix, markovOf, tableOf } from "./grids";
import type { Reading } from "./readings";
import { nameFrom } from "./rows";
import type { Part } from "./readings";

/** The name that the user gave, or the sheet's. Only a cell of the same kind is replaced unasked. */
export function gridName({ sheet, kind, name }: Reading, { cells }: Model): string {
  if (name !== undefined) return findName(name, cells.keys()) ?? name;
  const isPasted = /^(pasted range|sheet\d*)$/i.test(sheet.name);
  const wanted = isPasted ? (kind === "table" ? "table" : "cohort") : nameFrom(sheet.name);
  const found = findName(wanted, cells.keys());
  const fits =
    found !== undefined &&
    !isPasted &&
    kindOf(cells.get(found)!) === (kind === "table" ? "table" : "markov");
  return fits ? found : freeName(wanted, cells.keys());
}

export function gridCell(
  { sheet, kind, numbers, book }: Part,
  name: string,
  old: Cell | undefined,
): Cell | undefined {
  const say = book.at(undefined);
  const problem = nameProblem(name, []);
  if (problem) return void book.add(problem);
  if (old && kindOf(old) !== (kind === "table" ? "table" : "markov")) {
    return void say(
      `The model already has another kind of cell called ${name}.`,
      "Choose another name.",
    );
  }
  if (kind === "table") {
    const table = tableOf(sheet, numbers, book);
    return table.rows.length > 0
      ? { ...old, table }
      : void say(`${quoted(sheet.name)} has no rows of values.`);
  }
  const matrix = findMatrix(sheet);
  if (!matrix) {
    return void say(
      "No transition matrix was found.",
      "Name the states along the top, and again down the side.",
    );
  }
  const { transitions, labels } = markovOf(sheet, matrix, numbers, book);
  if (old?.markov)
    return { ...old, markov: { ...old.markov, transitions: respelt(transitions, labels, old) } };
  const [first] = transitions.keys();
  book.at(matrix.headerRow)(
    `Everyone starts in ${first}, and the probabilities are read as per cycle.`,
  );
  return {
    markov: { start: new Map([[first, "1"]]), transitions },
    ...(labels.size > 0 && { labels }),
  };
}

/** States keep the names that the model has for them, which its outcomes use. */
function respelt(
  transitions: Markov["transitions"],
  labels: ReadonlyMap<string, string>,
  old: Cell,
): Markov["transitions"] {
  const byLabel = new Map(
    [...(stateNotesOf(old).labels ?? [])].map(([state, label]) => [fold(label), state]),
  );
  const own = (state: string): string =>
    findName(state, old.markov!.transitions.keys()) ??
    byLabel.get(fold(labels.get(state) ?? state)) ??
    state;
  return new Map(
    [...transitions].map(([from, moves]) => [
      own(from),
      new Map([...moves].map(([to, p]) => [own(to), p])),
    ]),
  );
}
