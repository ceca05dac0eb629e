// Which imported cell an Excel address or defined name means.
import { findName, fold } from "../../formula/names";
import type { Model } from "../../model/types";
import { type DefinedName, isFilled, placeAt, type Sheet } from "../sheet";
import type { Resolve } from "./excel-formula";

export function placeKey(sheet: string, row: number, column: number): string {
  return `${fold(sheet)}!${row},${column}`;
}

function split(reference: string, home: string): { sheet: string; rest: string } {
  const at = reference.lastIndexOf("!");
  const sheet = at < 0 ? home : reference.slice(0, at).replace(/^'|'$/g, "").replaceAll("''", "'");
  return { sheet, rest: reference.slice(at + 1) };
}

/** The defined names of single cells, by place. */
export function definedNamesByPlace(names: readonly DefinedName[] = []): Map<string, string> {
  return new Map(
    names.toReversed().flatMap(({ name, formula }): [string, string][] => {
      const { sheet, rest } = split(formula, "");
      const place = placeAt(rest);
      return place ? [[placeKey(sheet, place.row, place.column), name]] : [];
    }),
  );
}

/** `imported` has cell names by place. A defined name may also mean a cell that the model has. */
export function resolver(
  home: Sheet,
  sheets: readonly Sheet[],
  imported: ReadonlyMap<string, string>,
  model: Model,
): Resolve {
  function byAddress(reference: string): string[] | undefined {
    const { sheet, rest } = split(reference, home.name);
    const [from, to = from] = rest.split(":").map(placeAt);
    if (!from || !to) return undefined;
    const rows = sheets.find(({ name }) => fold(name) === fold(sheet))?.rows;
    const keys = !rest.includes(":")
      ? [placeKey(sheet, from.row, from.column)]
      : rows
          ?.filter(({ row }) => row >= from.row && row <= to.row)
          .flatMap(({ row, entries }) =>
            entries.flatMap((entry, column) =>
              column >= from.column && column <= to.column && isFilled(entry)
                ? placeKey(sheet, row, column)
                : [],
            ),
          );
    const names = keys?.map((key) => imported.get(key));
    return names?.every((name) => name !== undefined) ? names : undefined;
  }

  return (reference) => {
    const { sheet, rest } = split(reference, home.name);
    if (placeAt(rest.split(":")[0])) return byAddress(reference);
    const spelt = (home.definedNames ?? []).filter(({ name }) => fold(name) === fold(rest));
    const defined =
      spelt.find(({ scope }) => scope !== undefined && fold(scope) === fold(sheet)) ??
      spelt.find(({ scope }) => scope === undefined);
    if (!defined) return undefined;
    const known = findName(rest, model.cells.keys());
    return byAddress(defined.formula) ?? (known === undefined ? undefined : [known]);
  };
}
