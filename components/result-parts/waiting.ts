// Signs that a result is on its way. They wait on timers and not in CSS, so that an edit which is
// answered at once costs no layout and no layer.
import { nothing } from "lit";
import { AsyncDirective } from "lit/async-directive.js";
import { Directive, directive, type ElementPart } from "lit/directive.js";
import type { QueryState } from "../../src/graph/session";

const FADE_AFTER_MILLISECONDS = 250;
const SHOW_AFTER_MILLISECONDS = 400;

/** Each newer value restarts the wait, so a view that keeps up with a drag stays bright. */
class FadeWhileStale extends Directive {
  private value: unknown;
  private timer: ReturnType<typeof setTimeout> | undefined;
  private fade: Animation | undefined;

  override render(state: QueryState<unknown>): unknown {
    return state;
  }

  override update({ element }: ElementPart, [state]: [QueryState<unknown>]): unknown {
    // A rough result is labelled instead, and must stay easy to read.
    const [value, stale] = [state.value, state.stale && !state.rough];
    if (!stale || value !== this.value) {
      clearTimeout(this.timer);
      this.fade?.cancel();
      this.timer = this.fade = undefined;
    }
    if (stale) {
      this.timer ??= setTimeout(() => {
        this.fade = element.animate({ opacity: [1, 0.4] }, { duration: 150, fill: "forwards" });
      }, FADE_AFTER_MILLISECONDS);
    }
    this.value = value;
    return nothing;
  }
}

/** Dims an element whose result is from before an edit: `<div ${fadeWhileStale(state)}>`. */
export const fadeWhileStale = directive(FadeWhileStale);

class AfterAMoment extends AsyncDirective {
  private content: unknown;
  private timer: ReturnType<typeof setTimeout> | undefined;
  private isDue = false;

  override render(content: unknown, meanwhile: unknown = nothing): unknown {
    this.content = content;
    this.reconnected();
    return this.isDue ? content : meanwhile;
  }

  protected override reconnected(): void {
    this.timer ??= setTimeout(() => {
      this.isDue = true;
      this.setValue(this.content);
    }, SHOW_AFTER_MILLISECONDS);
  }

  protected override disconnected(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
  }
}

/** Shows `content` only once it has been wanted for a moment, and `meanwhile` until then. */
export const afterAMoment = directive(AfterAMoment);
