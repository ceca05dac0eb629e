import type { ReactiveController } from "lit";
import type { ParametersOf, QueryName, ResultOf } from "../../src/graph/queries";
import type { QueryState } from "../../src/graph/session";
import type { WorkbenchElement } from "./element";

const WAITING = { status: "running", stale: true, errors: [] } as const;

/** Keeps a query live while its element is on the page and `parameters` gives some. */
export class Query<K extends QueryName> implements ReactiveController {
  state: QueryState<ResultOf<K>> = WAITING;
  private watched: string | undefined;
  private unwatch: (() => void) | undefined;

  constructor(
    private readonly host: WorkbenchElement,
    private readonly query: K,
    private readonly parameters: () => ParametersOf<K> | undefined,
  ) {
    host.addController(this);
  }

  hostUpdate(): void {
    const parameters = this.host.isConnected ? this.parameters() : undefined;
    const key = JSON.stringify(parameters);
    if (key === this.watched) return;
    const previous = this.unwatch;
    const { value, rough } = parameters ? this.state : ({} as typeof this.state);
    [this.watched, this.state] = [key, { ...WAITING, value, rough }];
    this.unwatch =
      parameters &&
      this.host.workbench.session.watch(this.query, parameters, (state) => {
        const kept = { value: this.state.value, rough: this.state.rough };
        this.state = state.stale && state.value === undefined ? { ...state, ...kept } : state;
        this.host.requestUpdate();
      });
    // Last, so that work both share, such as the PSA, is not dropped in between.
    previous?.();
  }

  hostDisconnected(): void {
    this.unwatch?.();
    this.watched = this.unwatch = undefined;
  }
}
