import { distance } from "fastest-levenshtein";

const MOST_LISTED = 12;

/** The candidate that a mistyped word most likely meant, if any is close enough. */
export function nearest(word: string, candidates: Iterable<string>): string | undefined {
  const typed = word.toLowerCase();
  let best: string | undefined;
  let least = Math.min(typed.length, Math.max(2, Math.floor(typed.length / 3)) + 1);
  for (const candidate of candidates) {
    const gap = distance(typed, candidate.toLowerCase());
    if (gap < least) [best, least] = [candidate, gap];
  }
  return best;
}

/** A remedy for a word that is not one of a few choices. */
export function suggest(word: string, choices: Iterable<string>): string {
  const all = [...choices];
  const guess = nearest(word, all);
  if (guess !== undefined) return `Did you mean "${guess}"?`;
  if (all.length === 0) return "There are none to choose from yet: add one first.";
  const more = all.length > MOST_LISTED ? ", …" : ".";
  return `Use one of: ${all.slice(0, MOST_LISTED).join(", ")}${more}`;
}
