import { Runtime, RuntimeError, type Variable } from "@observablehq/runtime";
import { soon } from "../engine/pool";

class PromptRuntime extends Runtime {
  constructor() {
    // Without this, a name like `process` would resolve to the global.
    super(undefined, (name) => {
      throw new RuntimeError(`${name} is not defined`, name);
    });
  }

  /** The runtime would wait for an animation frame, which a hidden tab never gives. */
  protected override async _computeSoon(): Promise<void> {
    await new Promise<void>(soon);
    if (!this._disposed) await this._computeNow();
  }
}

/** Named variables of one Observable runtime. Each is observed: unobserved chains are quadratic. */
export class Variables {
  private readonly runtime = new PromptRuntime();
  private readonly module = this.runtime.module();
  private readonly variables = new Map<string, Variable>();

  /** A variable keeps the listener that it was first defined with, until it is removed. */
  define<T>(
    name: string,
    inputs: readonly string[],
    definition: (...inputs: never[]) => T,
    listener?: (value: Awaited<T>) => void,
  ): void {
    if (!this.variables.has(name)) {
      const variable: Variable = this.module.variable({
        fulfilled: (value) => this.variables.get(name) === variable && listener?.(value),
      });
      this.variables.set(name, variable);
    }
    this.variables.get(name)?.define(name, inputs, definition);
  }

  remove(name: string): void {
    this.variables.get(name)?.delete();
    this.variables.delete(name);
  }

  has(name: string): boolean {
    return this.variables.has(name);
  }

  dispose(): void {
    this.runtime.dispose();
  }
}

/** An abort signal for the runtime's `invalidation` promise. */
export function signalOf(invalidation: Promise<void>): AbortSignal {
  const controller = new AbortController();
  void invalidation.then(() => controller.abort());
  return controller.signal;
}
