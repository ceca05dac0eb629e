import { kindOf } from "../../src/model/cell";
import type { CellKind } from "../../src/model/types";
import { simulationPanels } from "../simulation/simulation-panels";
import { fitPanels } from "../survival/fit-panels";
import { details } from "./details";
import type { Editing, Panel } from "../editor-parts/editing";
import { byStrategyPanels, formulaPanels } from "./formula-editor";
import { markovPanels } from "./markov-editor";
import { mvnormalPanels } from "./mvnormal-editor";
import { outcomePanels } from "./outcome-editor";
import { partitionPanels } from "./partition-editor";
import { tablePanels } from "./table-editor";
import { treePanels } from "./tree-editor";

const EDITORS: Record<CellKind, (editing: Editing) => Panel[]> = {
  formula: formulaPanels,
  by_strategy: byStrategyPanels,
  table: tablePanels,
  mvnormal: mvnormalPanels,
  fit: fitPanels,
  tree: treePanels,
  markov: markovPanels,
  partition: partitionPanels,
  outcome: outcomePanels,
  simulation: simulationPanels,
};

/** A cell's tabs. They end with Details, which an editor may supply itself. */
export function panelsOf(editing: Editing): Panel[] {
  const panels = EDITORS[kindOf(editing.cell)](editing);
  const hasDetails = panels.some(({ label }) => label === "Details");
  return hasDetails ? panels : [...panels, { label: "Details", render: () => details(editing) }];
}
