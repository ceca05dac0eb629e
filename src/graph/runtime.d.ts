declare module "@observablehq/runtime" {
  export interface Observer {
    pending?(): void;
    fulfilled?(value: never): void;
    rejected?(error: unknown): void;
  }

  export interface Variable {
    define(
      name: string | null,
      inputs: readonly string[],
      definition: (...inputs: never[]) => unknown,
    ): Variable;
    delete(): Variable;
  }

  export interface Module {
    variable(observer: Observer): Variable;
  }

  export class Runtime {
    constructor(builtins: undefined, global: (name: string) => unknown);
    module(): Module;
    dispose(): void;
    // Private to the runtime, which is why its version is pinned.
    protected _computeSoon(): Promise<void>;
    protected _computeNow(): Promise<void>;
    protected _disposed: boolean;
  }

  export class RuntimeError extends Error {
    constructor(message: string, input?: string);
  }
}
