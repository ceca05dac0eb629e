import { browserSession } from "../../src/graph/browser-session";
import type { Workbench } from "../state/workbench";

/** The report of the model as shown. It has a session of its own, so that edits meanwhile stay out of it. */
export async function reportOf({ model, shown, scenario }: Workbench): Promise<Blob> {
  const { writeReport } = await import("../../src/exchange/report/report");
  const session = browserSession();
  try {
    session.setModel(shown);
    const html = await writeReport({ original: model, options: { scenario }, session, document });
    return new Blob([html], { type: "text/html" });
  } finally {
    session.dispose();
  }
}
