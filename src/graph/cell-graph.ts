import { doubtsOf } from "../analysis/doubts/doubts";
import { type Space, spaceOf } from "../cells/dimensions/space";
import type { CellView } from "../cells/views";
import { cellOf } from "../diagnostics/diagnostic";
import { Budget } from "../engine/budget";
import { viewOf } from "../engine/cell-views";
import {
  compileCell,
  type CompiledCell,
  type LastMade,
  type OnLowered,
} from "../engine/compile-cell";
import { type CompiledModel, timelineOf } from "../engine/compiled-model";
import { type Definition, definitionsOf, sameDefinition } from "../engine/definitions";
import { forecastOverrun } from "../engine/forecast";
import { needsOf } from "../engine/loops";
import { fold } from "../formula/names";
import { blankModel } from "../model/edits/edit";
import type { Model } from "../model/types";
import { sameValue } from "../model/values";
import { faultsIn } from "./query";
import type { Refinement, RoughModel } from "./refinement";
import type { SheetState } from "./session";
import { signalOf, type Variables } from "./variables";

/** The space keeps a cell apart from the runtime's own names, such as `invalidation`. */
export const variableOf = (key: string): string => `cell ${key}`;
const BEGUN = "begun";
export const SPACE = "space";
/** The whole model, compiled. */
export const COMPILED = "compiled";

/** Keeps a runtime variable for each cell and setting, whose inputs are the cells it names. */
export class CellGraph {
  model: Model = blankModel();
  /** The model that the runtime has started on. Until it is `model`, work in hand may be superseded. */
  begun: Model | undefined;
  definitions = new Map<string, Definition>();
  private space: Space | undefined;
  private readonly budget = new Budget((pressing) => forecastOverrun(this.model, pressing));
  private readonly views = new WeakMap<CompiledCell, CellView>();

  constructor(
    private readonly variables: Variables,
    private readonly onCompiled: (compiled: CompiledModel) => void,
    private readonly onCompute?: (name: string) => void,
    private readonly refinement?: Refinement,
    private readonly lastMade?: LastMade,
  ) {}

  /** Redefines only what differs from the model before. */
  update(model: Model): void {
    const { variables, budget, refinement, definitions: before } = this;
    const space = spaceOf(model);
    // After an overrun, any edit may have made room for the cells that were left out.
    const afresh = budget.overrun !== undefined || !sameValue(space, this.space);
    budget.renew();
    if (afresh) variables.define(SPACE, [], () => space);
    this.model = model;
    variables.define(BEGUN, [], () => void (this.begun = model));
    this.space = space;
    this.definitions = new Map(
      definitionsOf(model).map((definition) => [definition.key, definition]),
    );

    const outdated = new Set([...before.keys()].filter((key) => !this.definitions.has(key)));
    for (const [key, definition] of this.definitions) {
      const old = before.get(key);
      const isSame = old && sameDefinition(old, definition);
      if (afresh || !isSame || needsOf(definition).some((read) => outdated.has(read)))
        outdated.add(key);
      if (isSame) continue;
      const inputs = [SPACE, ...needsOf(definition).map(variableOf)];
      if (refinement && definition.kind.simulated) {
        variables.define(
          variableOf(key),
          ["invalidation", ...inputs],
          (invalidation: Promise<void>, dimensions: Space, ...reads: CompiledCell[]) =>
            refinement.simulate(key, signalOf(invalidation), (onLowered) =>
              this.compile(definition, reads, dimensions, onLowered),
            ),
        );
      } else {
        variables.define(variableOf(key), inputs, (dimensions: Space, ...reads: CompiledCell[]) =>
          this.compile(definition, reads, dimensions),
        );
      }
    }
    for (const key of outdated) budget.release(key);
    const keys = [...this.definitions.keys()];
    const gather = (...cells: CompiledCell[]): CompiledModel => ({
      model,
      compiled: new Map(cells.map((cell, index) => [keys[index], cell])),
    });
    variables.define(COMPILED, keys.map(variableOf), gather, this.onCompiled);
    for (const key of before.keys())
      if (!this.definitions.has(key)) variables.remove(variableOf(key));
  }

  sheetOf(compiledModel: CompiledModel, doubts = doubtsOf(compiledModel)): SheetState {
    const { compiled } = compiledModel;
    const cells = new Map<string, CellView>();
    const settings: CompiledCell[] = [];
    for (const [key, cell] of compiled) {
      // A workbook reports the faults of its portions.
      if (cell.definition.portionOf) continue;
      if (key.startsWith("@")) settings.push(cell);
      else {
        const warnings = [
          ...doubts.filter(({ path }) => cellOf(path) === cell.name),
          ...cell.warnings,
        ];
        let view = this.views.get(cell);
        if (!view || !sameValue(view.warnings, warnings)) {
          const reads = cell.definition.reads.flatMap((read) => compiled.get(read) ?? []);
          this.views.set(cell, (view = { ...viewOf(cell, reads), warnings }));
        }
        cells.set(cell.name, view);
      }
    }
    const [errors, warnings] = [
      settings.flatMap((setting) => setting.errors),
      settings.flatMap((setting) => setting.warnings),
    ];
    return { cells, errors, warnings, ...timelineOf({ compiled }), stale: false };
  }

  /** Rough numbers stay out of the sheet, from where they could be copied as if final. */
  roughSheetOf(model: RoughModel): SheetState {
    const sheet = this.sheetOf(model, []);
    const waiting = { preview: undefined, errors: [], blockedBy: undefined, simulating: true };
    const cells = [...sheet.cells].map(([name, view]): [string, CellView] => [
      name,
      model.unfinished.has(fold(name)) && view.preview ? { ...view, ...waiting } : view,
    ]);
    return { ...sheet, cells: new Map(cells), stale: true };
  }

  private compile(
    definition: Definition,
    reads: readonly CompiledCell[],
    space: Space,
    onLowered?: OnLowered,
  ): CompiledCell {
    const names = (): Iterable<string> => this.model.cells.keys();
    const { lastMade } = this;
    this.onCompute?.(definition.name);
    try {
      return compileCell(definition, reads, space, names, this.budget, { onLowered, lastMade });
    } catch (error) {
      // Even a bug of ours must stay in its cell and leave the rest of the model live.
      return compileCell({ ...definition, fault: faultsIn(error)[0] }, [], space, names);
    }
  }
}
