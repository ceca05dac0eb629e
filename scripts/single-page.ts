import { createHash } from "node:crypto";
import { parse } from "node:path";
import type { Plugin } from "vite";
import { inertJson, PAGE_PARTS, PART_PREFIX } from "../src/storage/page-parts.js";

/**
 * Builds the workbench as one index.html that may load nothing else. Code behind a dynamic import()
 * is in the page too, and runs only when first imported. Workers' code lies beside the page's own as
 * inert text, which the browser need not hash or compile before it shows the model.
 */
export function singlePage(): Plugin {
  const workers = new Map<string, string>();
  return {
    name: "qalyx-single-page",
    apply: "build",
    config: () => ({
      build: {
        assetsInlineLimit: () => true,
        chunkSizeWarningLimit: Infinity,
        cssCodeSplit: false,
        modulePreload: false,
        reportCompressedSize: false,
        rolldownOptions: { output: { codeSplitting: false } },
      },
    }),
    transform: {
      order: "pre",
      handler(code, id): string | undefined {
        if (!id.endsWith("?worker&inline")) return undefined;
        const source = /const jsContent = ("[^\n]*");\n/.exec(code);
        if (!source) this.error(`Vite no longer wraps ${id} in the way that this plugin expects.`);
        const part = PART_PREFIX + parse(id.split("?")[0]).name;
        workers.set(part, inlineCode(JSON.parse(source[1]) as string));
        return workerFrom(part);
      },
    },
    generateBundle: {
      order: "post",
      handler(_options, bundle): void {
        const page = bundle["index.html"];
        if (page?.type !== "asset") return;
        let [code, style] = ["", ""];
        for (const [name, file] of Object.entries(bundle)) {
          if (file === page) continue;
          if (file.type === "chunk" && file.isEntry) code = file.code;
          else if (file.type === "asset" && name.endsWith(".css")) style += String(file.source);
          else this.error(`${name} would be a second file. Import it with ?raw or ?worker&inline.`);
          delete bundle[name];
        }
        page.source = assemble(String(page.source), inlineCode(code), style, workers);
      },
    },
  };
}

function workerFrom(part: string): string {
  return `let url;
    export default function (options) {
      const text = () => document.getElementById(${JSON.stringify(part)}).textContent;
      url ??= URL.createObjectURL(new Blob([text()], { type: "text/javascript;charset=utf-8" }));
      return new Worker(url, options);
    }`;
}

/** The code as an HTML parser will hand it back, which is what the policy's hash must match. */
function inlineCode(code: string): string {
  return code
    .replace(/<(\/script)/gi, "<\\$1")
    .replaceAll("<!--", "<!\\x2d-")
    .replaceAll("\0", "\\x00")
    .replace(/\r\n?/g, "\n");
}

function policy(code: string): string {
  return [
    "default-src 'none'",
    // The engine compiles each model to a function, in workers that inherit this policy.
    `script-src 'sha256-${createHash("sha256").update(code).digest("base64")}' 'unsafe-eval'`,
    "worker-src blob:",
    "style-src 'unsafe-inline'",
    "img-src data: blob:",
    "base-uri 'none'",
    "form-action 'none'",
  ].join("; ");
}

function assemble(
  html: string,
  code: string,
  style: string,
  workers: ReadonlyMap<string, string>,
): string {
  const bare = html.replace(
    /\s*<script [^>]*src=[^>]*><\/script>|\s*<link rel="stylesheet".*?>/g,
    "",
  );
  const fill = (parts: Partial<typeof PAGE_PARTS> & { workers?: typeof workers }): string => {
    const head = [
      `<meta http-equiv="Content-Security-Policy" content="${policy(code)}" />`,
      `<style id="${PAGE_PARTS.style}">${parts.style ?? ""}</style>`,
    ];
    const foot = [
      `<script type="application/json" id="${PAGE_PARTS.outline}">${parts.outline ?? ""}</script>`,
      ...[...workers.keys()]
        .sort()
        .map(
          (id) => `<script type="text/plain" id="${id}">${parts.workers?.get(id) ?? ""}</script>`,
        ),
      `<script type="module" id="${PAGE_PARTS.code}">${parts.code ?? ""}</script>`,
    ];
    const [start, body, end] = bare.split(/(?=<\/head>|<\/body>)/);
    return [start, ...head, body, ...foot, end].join("\n");
  };
  return fill({ outline: inertJson(fill({})), style, code, workers });
}
