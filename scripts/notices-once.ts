import type { Plugin } from "vite";

/** Keeps one copy of each licence notice. Some libraries repeat theirs in hundreds of small files. */
export function noticesOnce(): Plugin {
  return {
    name: "qalyx-notices-once",
    apply: "build",
    renderChunk(code): string {
      const seen = new Set<string>();
      return code.replace(/^[ \t]*\/\*\*\n\s*\* @license[^]*?\*\//gm, (notice) => {
        const text = notice.replace(/\s+/g, " ").trim();
        if (seen.has(text)) return "";
        seen.add(text);
        return notice;
      });
    },
  };
}
