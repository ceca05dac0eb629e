import type { Diagnostic } from "../../diagnostics/diagnostic";

/** Something assumed or left out. Its `line` is the row. */
export interface Note extends Diagnostic {
  readonly sheet: string;
}

export type Say = (message: string, remedy?: string) => void;

/** Collects what must be said about one sheet. */
export interface Notebook {
  at(row: number | undefined): Say;
  /** Says a thing once, however many rows it is true of. */
  tally(row: number, message: string, remedy?: string): void;
  add(...diagnostics: (Diagnostic | undefined)[]): void;
  notes(): Note[];
}

export function notebook(sheet: string): Notebook {
  const single: Diagnostic[] = [];
  const shared = new Map<string, { remedy: string; rows: Set<number> }>();
  return {
    at:
      (line) =>
      (message, remedy = "") =>
        void single.push({ code: "import", line, message, remedy }),
    tally(row, message, remedy = "") {
      shared.set(message, {
        remedy,
        rows: (shared.get(message)?.rows ?? new Set<number>()).add(row),
      });
    },
    add: (...diagnostics) => void single.push(...diagnostics.filter((one) => one !== undefined)),
    notes() {
      const tallied = [...shared].map(([message, { remedy, rows }]) => {
        const [line, ...others] = [...rows].sort((a, b) => a - b);
        const also = others.length > 0 ? ` The same goes for ${rowList(others)}.` : "";
        return { code: "import", line, message: message + also, remedy };
      });
      return [...single, ...tallied]
        .sort((a, b) => (a.line ?? 0) - (b.line ?? 0))
        .map((note) => ({ ...note, sheet }));
    },
  };
}

/** "row 4", or "rows 4, 7–9". */
function rowList(rows: readonly number[]): string {
  const runs: [number, number][] = [];
  for (const row of rows) {
    const last = runs.at(-1);
    if (last?.[1] === row - 1) last[1] = row;
    else runs.push([row, row]);
  }
  const list = runs.map(([from, to]) => (from === to ? from : `${from}–${to}`)).join(", ");
  return `${rows.length > 1 ? "rows" : "row"} ${list}`;
}
