import { createHash } from "node:crypto";
import type { Plugin } from "vite";
import { inertJson, PAGE_PARTS } from "../src/storage/page-parts.js";

/**
 * Builds the workbench as one index.html that may load nothing else. Code behind a dynamic import()
 * is in the page too, and runs only when first imported.
 */
export function singlePage(): Plugin {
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
        page.source = assemble(String(page.source), inlineCode(code), style);
      },
    },
  };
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

function assemble(html: string, code: string, style: string): string {
  const bare = html.replace(
    /\s*<script [^>]*src=[^>]*><\/script>|\s*<link rel="stylesheet".*?>/g,
    "",
  );
  const fill = (parts: Partial<typeof PAGE_PARTS>): string => {
    const head = [
      `<meta http-equiv="Content-Security-Policy" content="${policy(code)}" />`,
      `<style id="${PAGE_PARTS.style}">${parts.style ?? ""}</style>`,
    ];
    const foot = [
      `<script type="application/json" id="${PAGE_PARTS.outline}">${parts.outline ?? ""}</script>`,
      `<script type="module" id="${PAGE_PARTS.code}">${parts.code ?? ""}</script>`,
    ];
    const [start, body, end] = bare.split(/(?=<\/head>|<\/body>)/);
    return [start, ...head, body, ...foot, end].join("\n");
  };
  return fill({ outline: inertJson(fill({})), style, code });
}
