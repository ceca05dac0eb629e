import { compileFormula, compileModel } from "../../src/engine/compiled-model";
import { withFormula } from "../../src/model/scenario";
import { compiled } from "../support/models";

/** The registry's examples assume the timeline and `life`. Cells are not constants to the compiler. */
export const SURROUNDINGS = compiled(`
  strategies: [old, new]
  timeline: {horizon: 10}
  cells:
    x: 0
    zero: 0
    one: 1
    two: 2
    half: BETA(mean=0.5, se=0.1)
    life: {table: {columns: [age, q], rows: [[50, 0.01], [60, 0.02], [70, 0.04]]}}
    down: {table: {columns: [key, v], rows: [[30, 1], [20, 2], [20, 3], [10, 4]]}}
    drugs: {table: {columns: [name, price], rows: [['="aspirin"', 2], ['="Statin"', 30], ['="broken"', 1/zero]]}}
    moving: {table: {columns: [key, v], rows: [[time, 1], [time + 2, 2], [time + 4, time]]}}
    empty: {table: {columns: [key, v], rows: []}}
    form: {formula: weibull, options: [weibull, gompertz]}
    dose: {by_strategy: {old: '="none"', new: 5}}
    os: CURVE.EXPONENTIAL(rate=0.1)
    shares: DIRICHLET(a=1, b=3)
    chain: {markov: {start: {well: 1}, transitions: {well: {well: rest, dead: 0.5}, dead: {dead: 1}}}}
    years: {outcome: {of: chain, per_year: {well: 1}}}
`);

/** The surroundings, with a formula in the cell `x`. */
export function withX(formula: string) {
  return compileModel(withFormula(SURROUNDINGS.model, "x", formula), SURROUNDINGS);
}

/** What keeps a formula from being one number. */
export function causesOf(formula: string) {
  return compileFormula(SURROUNDINGS, ["formula"], formula).causes;
}
