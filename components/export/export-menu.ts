import type { TemplateResult } from "lit";
import { customElement, state } from "lit/decorators.js";
import { menuButton, type MenuItem } from "../common/menu";
import { WorkbenchElement } from "../state/element";
import type { Workbench } from "../state/workbench";
import { downloadReport } from "./report";
import { downloadWorkbook } from "./workbook";

@customElement("export-menu")
export class ExportMenu extends WorkbenchElement {
  @state() private busy = false;

  protected override readonly topics = [];

  protected override render(): TemplateResult {
    const items = (): MenuItem[] => [
      {
        label: "Excel workbook",
        detail: "With live formulas, for a reviewer or an agency",
        icon: "table",
        disabled: this.busy,
        run: () => void this.run(downloadWorkbook),
      },
      {
        label: "Report",
        detail: "Inputs, results and checks, in one file that prints",
        icon: "file",
        disabled: this.busy,
        run: () => void this.run(downloadReport),
      },
    ];
    return menuButton({ label: this.busy ? "Exporting…" : "Export", items });
  }

  private async run(work: (workbench: Workbench) => Promise<void>): Promise<void> {
    this.busy = true;
    try {
      await work(this.workbench);
    } finally {
      this.busy = false;
    }
  }
}
