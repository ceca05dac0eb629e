const RUNS_IN_EXCEL = /^\s*[=+\-@]/;

/** Text that Excel would run as a formula gets an apostrophe, so that it stays text. */
export function guarded(text: string): string {
  return RUNS_IN_EXCEL.test(text) ? `'${text}` : text;
}

export function unguarded(text: string): string {
  return text[0] === "'" && RUNS_IN_EXCEL.test(text.slice(1)) ? text.slice(1) : text;
}

/** A CSV field that stays text. */
export function csvText(text: string): string {
  const safe = guarded(text);
  return /[",;\t\r\n]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}
