import type { Diagnostic } from "../diagnostics/diagnostic";
import { LIMITS } from "../diagnostics/limits";

/** What a cell takes of the model's budget. */
export interface Cost {
  terms: number;
  numbers: number;
}

/** Each guess at a mistyped name reads every name, so thousands of typos would take minutes. */
const MOST_COMPARISONS = 2_000_000;

/** Not a QalyxError, so that it ends the whole cell and not only the formula in hand. */
export class OverBudget extends Error {
  constructor(readonly fault: Diagnostic) {
    super(fault.message);
  }
}

/** Sizes that are each within their limit multiply, so all of a model's cells share one budget. */
export class Budget {
  /** The cell that exhausted it. No cell is computed after that one. */
  overrun: { readonly by: string; readonly fault: Diagnostic } | undefined;
  private readonly costs = new Map<string, Cost>();
  private readonly total: Cost = { terms: 0, numbers: 0 };
  private comparisons = 0;

  /** Opens an empty account for a cell. The function adds to it, and throws past the limits. */
  open(key: string, cost: Cost): (terms: number, numbers: number) => void {
    const { total } = this;
    this.keep(key, cost);
    return (terms, numbers) => {
      cost.terms += terms;
      cost.numbers += numbers;
      total.terms += terms;
      total.numbers += numbers;
      if (total.terms > LIMITS.terms) throw new OverBudget(TOO_MANY_TERMS);
      if (total.numbers > LIMITS.storedNumbers) throw new OverBudget(TOO_MANY_NUMBERS);
    };
  }

  /** Counts a cell that was compiled earlier. */
  keep(key: string, cost: Cost): void {
    this.release(key);
    this.costs.set(key, cost);
    this.total.terms += cost.terms;
    this.total.numbers += cost.numbers;
  }

  release(key: string): void {
    const { terms = 0, numbers = 0 } = this.costs.get(key) ?? {};
    this.costs.delete(key);
    this.total.terms -= terms;
    this.total.numbers -= numbers;
  }

  /** The names among which to guess at a mistyped one, or none after very many guesses. */
  candidates(names: Iterable<string>): string[] {
    if (this.comparisons > MOST_COMPARISONS) return [];
    const all = [...names];
    this.comparisons += all.length;
    return all;
  }

  /** Call on each edit. */
  renew(): void {
    [this.overrun, this.comparisons] = [undefined, 0];
  }
}

const TOO_MANY_TERMS: Diagnostic = {
  code: "limit",
  message: `With this cell, the model's formulas pass the limit of ${LIMITS.terms.toLocaleString("en")} terms over all its strategies.`,
  remedy: "Use fewer strategies, states or cells.",
};

const TOO_MANY_NUMBERS: Diagnostic = {
  code: "limit",
  message: "With this cell, the model's values need more than 1 GB of memory.",
  remedy: "Use fewer cycles, states or strategies.",
};
