// Finding one formula's value in a cell's detail.
import type { Path } from "../diagnostics/diagnostic";
import { fold } from "../formula/names";
import type { ByStrategy, CellDetail, FieldValue } from "./views";

const fieldIndexes = new WeakMap<CellDetail, Map<string, FieldValue>>();

export function pathKey(path: Path): string {
  return fold(JSON.stringify(path));
}

export function fieldOf(detail: CellDetail | undefined, path: Path): FieldValue | undefined {
  if (!detail) return undefined;
  if (!fieldIndexes.has(detail)) {
    fieldIndexes.set(detail, new Map(detail.fields.map((field) => [pathKey(field.path), field])));
  }
  return fieldIndexes.get(detail)!.get(pathKey(path));
}

export function underStrategy<T>(values: ByStrategy<T>, strategy: number): T {
  return values[strategy] ?? values[0];
}
