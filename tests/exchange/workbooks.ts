import ExcelJS from "exceljs";

/** An xlsx file with these rows on each sheet. `[formula, result]` is a formula. */
export async function xlsx(sheets, names = {}, adjust = (book) => book) {
  const book = new ExcelJS.Workbook();
  const entry = (value) => (Array.isArray(value) ? { formula: value[0], result: value[1] } : value);
  for (const [name, rows] of Object.entries<unknown[][]>(sheets)) {
    book.addWorksheet(name).addRows(rows.map((row) => row.map(entry)));
  }
  for (const [name, address] of Object.entries<string>(names)) book.definedNames.add(address, name);
  adjust(book);
  return new Uint8Array(await book.xlsx.writeBuffer());
}

export const utf8 = (text) => new TextEncoder().encode(text);
