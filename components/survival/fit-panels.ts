import type { Editing, Panel } from "../inspector/editing";
import { field } from "../inspector/grid";

export function fitPanels(editing: Editing): Panel[] {
  return [{ label: "Family", render: () => field(editing, [...editing.path, "family"], "Family") }];
}
