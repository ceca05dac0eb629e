import type { Move } from "../common/keys";
import { BLANK_KEY, type CellRow, type Row } from "./rows";

export const COLUMNS = ["name", "label", "formula", "value"] as const;
export const [NAME, LABEL, FORMULA, VALUE] = [0, 1, 2, 3];

interface Spot {
  readonly key: string;
  readonly column: number;
}

export interface Range {
  readonly first: number;
  readonly last: number;
  readonly left: number;
  readonly right: number;
}

/** The active cell and the range selected from it. Both follow their rows as these move. */
export class Cursor {
  rows: readonly Row[] = [];
  /** The index of the active row. */
  index = 0;
  /** The column in which a run of Tabs began, to which Enter returns. */
  tabStart: number | undefined;

  private active: Spot = { key: "", column: FORMULA };
  private far: Spot = this.active;
  private farIndex = 0;

  get row(): Row {
    return this.rows[this.index];
  }

  get column(): number {
    return this.active.column;
  }

  get range(): Range {
    const { index, farIndex, active, far } = this;
    return {
      first: Math.min(index, farIndex),
      last: Math.max(index, farIndex),
      left: Math.min(active.column, far.column),
      right: Math.max(active.column, far.column),
    };
  }

  /** The corner of the range that moves, which is the one to keep in sight. */
  get leading(): { readonly index: number; readonly column: number } {
    return { index: this.farIndex, column: this.far.column };
  }

  get cellRows(): CellRow[] {
    const { first, last } = this.range;
    return this.rows.slice(first, last + 1).filter((row) => row.type === "cell");
  }

  /** The selected cells. A heading stands for its cells if it is folded, or selected alone. */
  get names(): string[] {
    const { first, last } = this.range;
    return this.rows.slice(first, last + 1).flatMap((row) => {
      if (row.type === "section") return row.folded || first === last ? row.names : [];
      return row.type === "cell" ? [row.key] : [];
    });
  }

  /** A row that has gone gives way to the one now in its place. */
  setRows(rows: readonly Row[]): void {
    const wasEmpty = this.rows.length <= 1 && this.active.key !== BLANK_KEY;
    this.rows = rows;
    const [index, farIndex] = [this.indexOf(this.active.key), this.indexOf(this.far.key)];
    if (index >= 0 && farIndex >= 0) [this.index, this.farIndex] = [index, farIndex];
    else if (wasEmpty) this.moveTo(rows.findIndex(({ type }) => type !== "section"));
    else this.moveTo(index >= 0 ? index : this.range.first);
  }

  indexOf(key: string): number {
    return this.rows.findIndex((row) => row.key === key);
  }

  moveTo(index: number, column = this.column): void {
    this.extendTo(index, column);
    [this.active, this.index, this.tabStart] = [this.far, this.farIndex, undefined];
  }

  extendTo(index: number, column = this.far.column): void {
    this.farIndex = Math.max(0, Math.min(index, this.rows.length - 1));
    const { key } = this.rows[this.farIndex];
    this.far = { key, column: Math.max(NAME, Math.min(column, VALUE)) };
  }

  /** False where Tab should leave the sheet. */
  step({ direction, by }: Move): boolean {
    const { index, column, tabStart, rows } = this;
    const sign = direction === "up" || direction === "left" ? -1 : 1;
    if (direction === "up" || direction === "down") {
      let next = index + sign;
      // Enter runs down a column of values, so it passes over headings.
      while (by === "enter" && rows[next]?.type === "section") next += sign;
      this.moveTo(next < 0 ? index : next, by === "enter" ? (tabStart ?? column) : column);
      return true;
    }
    if (this.row.type !== "cell" || !COLUMNS[column + sign]) return false;
    this.moveTo(index, column + sign);
    if (by === "tab") this.tabStart = tabStart ?? column;
    return true;
  }
}
