import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import type { Command } from "commander";
import { inertJson, MODEL_ID } from "../../storage/page-parts";
import { readBytes } from "../files";
import { readModelFile } from "../model-file";
import { wholeNumber } from "../options";
import { printSections } from "../output";
import { packageFile } from "../package-files";
import { Reported } from "../reported";

async function open(file: string | undefined, { port }: { port: number }): Promise<void> {
  const text = file === undefined ? undefined : (await readModelFile(file)).text;
  const model =
    text === undefined
      ? ""
      : `<script type="application/json" id="${MODEL_ID}">${inertJson(text)}</script>`;
  const page = Buffer.from(await readBytes(packageFile("dist", "app", "index.html")))
    .toString()
    .replace("</head>", (end) => model + end);

  const server = createServer(({ headers, url = "" }, response) => {
    // Another site can point its own name at this address, and must not get the model that way.
    const local = /^(localhost|127\.0\.0\.1)(:\d+)?$/.test(headers.host ?? "");
    if (!local || url.split("?")[0] !== "/") response.writeHead(local ? 404 : 403).end();
    else
      response
        .writeHead(200, { "Content-Type": "text/html; charset=utf-8", "Cache-Control": "no-store" })
        .end(page);
  });
  await once(server.listen(port, "127.0.0.1"), "listening").catch(() => {
    throw new Reported([
      `Port ${port} is in use or not allowed. Stop the program that has it, or choose another with --port.`,
    ]);
  });
  printSections([
    `Qalyx is at http://localhost:${(server.address() as AddressInfo).port}/ until you press Ctrl-C.`,
  ]);
}

export function register(program: Command): void {
  program
    .command("open")
    .description("serve the workbench on this computer only")
    .argument("[file]", "a model to open in it, as a copy")
    .option("--port <n>", "the browser keeps its models by port", wholeNumber(0, 65535), 5173)
    .action(open);
}
