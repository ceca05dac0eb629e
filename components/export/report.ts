import { browserSession } from "../../src/graph/browser-session";
import { titleOf } from "../../src/storage/store";
import { download } from "../common/download";
import { attempt } from "../library/attempt";
import { fileStem } from "../library/share";
import type { Workbench } from "../state/workbench";

/** Downloads the report of the model as shown. Its own session keeps later edits out of it. */
export async function downloadReport({ model, shown, scenario }: Workbench): Promise<void> {
  await attempt("Could not write the report", async () => {
    const { writeReport } = await import("../../src/exchange/report/report");
    const session = browserSession();
    try {
      session.setModel(shown);
      const html = await writeReport({ original: model, options: { scenario }, session, document });
      download(new Blob([html], { type: "text/html" }), `${fileStem(titleOf(model))}-report.html`);
    } finally {
      session.dispose();
    }
  });
}
