import { describe } from "../../../src/diagnostics/diagnostic";
import { planImport } from "../../../src/exchange/import/plan";
import { guessReadings } from "../../../src/exchange/import/readings";
import { readSheets, sheetFromText } from "../../../src/exchange/table";
import { blankModel } from "../../../src/model/edit";

function importSheets(sheets, into = blankModel()) {
  const plan = planImport(guessReadings(sheets), into);
  return {
    ...plan,
    formulas: Object.fromEntries([...plan.model.cells].map(([name, cell]) => [name, cell.formula])),
    said: plan.notes.map((note) => describe(note)).join("\n"),
  };
}

/** Imports a range whose columns are written with | between them. */
export function pasted(text, into?) {
  return importSheets([sheetFromText(text.replaceAll("|", "\t"))], into);
}

export async function imported(bytes, into?) {
  return importSheets(await readSheets(bytes, "inputs"), into);
}
