export interface FunctionHelp {
  /** In upper case. */
  readonly name: string;
  readonly group: string;
  /** Each way to call it, as a list of argument names; optional ones are in square brackets. */
  readonly forms: readonly (readonly string[])[];
  /** Whether its arguments are written `name=value`. */
  readonly named: boolean;
  readonly summary: string;
  readonly example: { readonly formula: string; readonly value: number };
}
