// The one place that knows exceljs, which loads on first use.
import type { Borders, CellValue, Fill, Style as CellStyle, Worksheet } from "exceljs";
import { address, type Entry, EXCEL, type Plan, type Sheet, type Style } from "./sheet";

const FONT = { name: "Calibri", size: 10 };
const [INK, QUIET, GOOD, BAD] = ["FF1F3A5F", "FF5A6470", "FF1B6E3C", "FFB3261E"];
const LINE = { style: "thin", color: { argb: "FFB8C0CA" } } as const;
const BOX: Partial<Borders> = { top: LINE, bottom: LINE, left: LINE, right: LINE };
const [LINE_HEIGHT, TITLE_HEIGHT] = [13.5, 24];
const LONGEST_LIST = 255;

const shade = (argb: string): Fill => ({ type: "pattern", pattern: "solid", fgColor: { argb } });
const bold = (argb: string): CellStyle["font"] => ({ ...FONT, bold: true, color: { argb } });

const STYLES: Record<Style, Partial<CellStyle>> = {
  title: { font: { ...bold(INK), size: 15 } },
  note: { font: { ...FONT, color: { argb: QUIET } } },
  header: {
    font: bold("FFFFFFFF"),
    fill: shade(INK),
    alignment: { wrapText: true, vertical: "bottom" },
  },
  group: { font: bold(INK), fill: shade("FFDCE5F0") },
  section: { font: bold(INK), fill: shade("FFDCE5F0") },
  input: { font: { ...FONT, color: { argb: "FF0000C8" } }, fill: shade("FFFFF6D6"), border: BOX },
  fixed: { fill: shade("FFE4E4E4"), border: BOX },
  prose: { alignment: { wrapText: true } },
  total: { font: { ...FONT, bold: true }, border: { top: LINE } },
  status: { font: bold(GOOD) },
};

/** XML cannot hold these, and Excel decodes _x000D_ and the like. */
function cleaned(text: string): string {
  return text
    .replace(/[^\t\n\P{Cc}]|\p{Cs}|[\ufffe\uffff]/gu, " ")
    .replace(/_(x[\da-f]{4}_)/gi, "_x005F_$1")
    .slice(0, EXCEL.text);
}

/** Text is always stored as text, so nothing that a user wrote can become a formula. */
function valueOf({ value, formula }: Entry): CellValue {
  const isError = typeof value === "number" && !Number.isFinite(value);
  const plain = typeof value === "string" ? cleaned(value) : (value as number | boolean);
  const result = isError ? ({ error: "#N/A" } as const) : plain;
  return formula === undefined ? result : { formula, result };
}

/** Headings and text in a column of numbers line up with the numbers. */
function holdsNumbers({ rows }: Sheet, row: number, column: number): boolean {
  const next = rows.slice(row + 1, row + 5).map((entries) => entries?.[column]);
  const above = next.slice(0, (next.findIndex((entry) => entry?.style === "header") + 5) % 5);
  return above.some(
    (entry) => entry && (typeof entry.value === "number" || entry.format !== undefined),
  );
}

class Styles {
  private readonly made = new Map<string, Partial<CellStyle>>();

  /** exceljs writes much faster when equal styles are one object. */
  of({ style, format, indent, value }: Entry, right: boolean): Partial<CellStyle> {
    const opensGroup = style === "group" && value !== "";
    const key = `${style} ${format} ${indent} ${right} ${opensGroup}`;
    if (!this.made.has(key)) {
      const own = style ? STYLES[style] : {};
      const side = right
        ? { horizontal: "right" as const }
        : { indent, horizontal: indent ? ("left" as const) : undefined };
      const alignment = { vertical: "top" as const, ...side, ...own.alignment };
      const border = opensGroup ? { left: { ...LINE, color: { argb: INK } } } : own.border;
      this.made.set(key, { font: FONT, ...own, border, alignment, numFmt: format });
    }
    return this.made.get(key) as Partial<CellStyle>;
  }
}

function fillSheet(target: Worksheet, sheet: Sheet, styles: Styles): void {
  const widthOf = (column: number): number =>
    sheet.widths[Math.min(column, sheet.widths.length - 1)];
  const columns = sheet.rows.reduce((most, entries) => Math.max(most, entries.length), 0);
  for (let column = 0; column < columns; column++)
    target.getColumn(column + 1).width = widthOf(column);
  sheet.rows.forEach((entries, row) => {
    const cells = target.getRow(row + 1);
    let lines = 1;
    entries.forEach((entry, column) => {
      const { value, style, choices } = entry;
      const cell = cells.getCell(column + 1);
      if (value !== "" || entry.formula) cell.value = valueOf(entry);
      const isText = typeof value === "string";
      const right =
        style === "header"
          ? holdsNumbers(sheet, row, column)
          : !isText || !!choices || !!entry.format;
      // Typed again, such text would otherwise become a formula.
      const isRisky = isText && !entry.formula && /^[=+\-@]/.test(value);
      const indent = entry.indent ?? Number(column > 0 && style !== "group");
      cell.style = styles.of({ ...entry, indent, format: isRisky ? "@" : entry.format }, right);
      if (isText && (style === "prose" || style === "header")) {
        const wrapped = value
          .split("\n")
          .map((line) =>
            Math.ceil((line.length + 1) / widthOf(column) / (style === "prose" ? 1.05 : 1)),
          );
        lines = Math.max(
          lines,
          wrapped.reduce((sum, count) => sum + count),
        );
      }
      const list = choices?.join(",");
      if (list && list.length <= LONGEST_LIST && !list.includes('"'))
        cell.dataValidation = { type: "list", formulae: [`"${list}"`], showErrorMessage: true };
      if (style !== "status") return;
      const ref = address(sheet.at(row, column), sheet, "none");
      const rule = {
        formulae: [`LEFT(${ref},2)<>"OK"`],
        style: { font: { color: { argb: BAD } } },
      };
      target.addConditionalFormatting({
        ref,
        rules: [{ type: "expression", priority: row + 1, ...rule }],
      });
    });
    if (entries[0]?.style === "title") cells.height = TITLE_HEIGHT;
    else if (lines > 1) cells.height = Math.min(400, lines * LINE_HEIGHT + 2);
  });
}

export async function writeXlsx({ title, sheets, names }: Plan): Promise<Uint8Array<ArrayBuffer>> {
  const { default: exceljs } = await import("exceljs");
  const workbook = new exceljs.Workbook();
  workbook.creator = "Qalyx";
  workbook.title = cleaned(title);
  workbook.calcProperties.fullCalcOnLoad = true;
  const styles = new Styles();
  for (const sheet of sheets) {
    const { rows: ySplit = 0, columns: xSplit = 0 } = sheet.frozen ?? {};
    const view = sheet.frozen && { state: "frozen" as const, xSplit, ySplit };
    const isWide = sheet.rows.some((entries) => entries.length > 24);
    const target = workbook.addWorksheet(sheet.name, {
      views: [{ showGridLines: !!sheet.frozen, ...view }],
      pageSetup: { orientation: "landscape", paperSize: 9, fitToPage: !isWide, fitToHeight: 0 },
    });
    fillSheet(target, sheet, styles);
  }
  for (const [name, range] of names) workbook.definedNames.add(range, name);
  return new Uint8Array(await workbook.xlsx.writeBuffer());
}
