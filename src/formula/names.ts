export const TIME_NAMES = ["cycle", "time", "state_cycle", "state_time", "cycle_length"] as const;

const RESERVED = new Set<string>(["rest", "true", "false", "strategy", ...TIME_NAMES]);

/** Marks are included because many scripts, Devanagari among them, write vowels with them. */
export const NAME_PATTERN = "[\\p{L}_][\\p{L}\\p{M}\\p{Nd}_]*";
const NAME = new RegExp(`^${NAME_PATTERN}$`, "u");

/** The spelling under which names and text compare: letter case and Unicode form are ignored. */
export function fold(name: string): string {
  return name.normalize("NFC").toLowerCase();
}

export function isName(text: string): boolean {
  return NAME.test(text);
}

export function isReserved(name: string): boolean {
  return RESERVED.has(fold(name));
}

/** The one of `names` that `name` means, in its own spelling. */
export function findName(name: string, names: Iterable<string>): string | undefined {
  const key = fold(name);
  for (const candidate of names) if (fold(candidate) === key) return candidate;
  return undefined;
}
