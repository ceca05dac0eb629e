import type { PatientPage, PatientValue } from "../analysis/simulation/patients";
import { csvText } from "./csv";

/** TRUE and FALSE are 1 and 0, since a spreadsheet would leave them out of an average. */
const field = (value: PatientValue): string =>
  typeof value === "string" ? csvText(value) : value === null ? "" : String(Number(value));

/** The pages, joined in order, are one file: only the first has the headings. */
export function patientsToCsv({ page, headings, rows }: PatientPage): string {
  const lines = page === 1 ? [headings, ...rows] : rows;
  return lines.map((line) => `${line.map(field).join(",")}\n`).join("");
}
