// What passes between the page and its workers.
import type { Diagnostic } from "../diagnostics/diagnostic";
import type { Model } from "../model/types";
import type { QueryName } from "../graph/queries";
import type { QueryState, SheetState } from "../graph/session";
import type { FileJob } from "./file-jobs";

/** A map in which entries that the receiver already holds are left as `undefined`. */
export type Patch<T> = ReadonlyMap<string, T | undefined>;

export function patchOf<T>(
  now: ReadonlyMap<string, T>,
  before: ReadonlyMap<string, T> | undefined,
): Patch<T> {
  return new Map(
    [...now].map(([key, value]) => [key, before?.get(key) === value ? undefined : value]),
  );
}

export function patched<T>(
  before: ReadonlyMap<string, T> | undefined,
  patch: Patch<T>,
): Map<string, T> {
  return new Map([...patch].map(([key, value]) => [key, (value ?? before?.get(key)) as T]));
}

type Patched<T extends { cells: ReadonlyMap<string, unknown> }> = Omit<T, "cells"> & {
  readonly cells: T["cells"] extends ReadonlyMap<string, infer V> ? Patch<V> : never;
};

export type ToWorker =
  /** The first message gives a worker its job: the graph, or kernels for it over one port. */
  | { readonly type: "graph" | "kernels"; readonly ports: readonly MessagePort[] }
  /** Or one piece of reading or writing, which it answers with a `JobReply`. */
  | { readonly type: "job"; readonly job: FileJob; readonly inputs: readonly unknown[] }
  | { readonly type: "model"; readonly revision: number; readonly model: Patched<Model> }
  | {
      readonly type: "watch";
      readonly id: number;
      readonly query: QueryName;
      readonly parameters: unknown;
    }
  | { readonly type: "unwatch"; readonly id: number };

export type JobReply = { readonly output: unknown } | { readonly errors: readonly Diagnostic[] };

/** `revision` is that of the model which the message is about. */
export type FromWorker =
  | { readonly type: "sheet"; readonly revision: number; readonly sheet: Patched<SheetState> }
  /** `sameValue` stands for a value that was sent before. */
  | {
      readonly type: "state";
      readonly revision: number;
      readonly id: number;
      readonly state: QueryState<unknown>;
      readonly sameValue: boolean;
    };
