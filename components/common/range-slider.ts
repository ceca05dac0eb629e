import { html, nothing, type TemplateResult } from "lit";
import { customElement, property, state } from "lit/decorators.js";
import { live } from "lit/directives/live.js";
import { WorkbenchElement } from "../state/element";

/** Pass `gesture` to `workbench.set`, and the whole drag is one undo step. */
export type SlideEvent = CustomEvent<{ readonly value: number; readonly gesture: symbol }>;

interface Scale {
  readonly min: number;
  readonly max: number;
  readonly step: number;
}

/** Fires `slide` as it moves. Its scale holds still during a drag, though the value may set it. */
@customElement("range-slider")
export class RangeSlider extends WorkbenchElement {
  @property({ type: Number }) value = 0;
  @property({ type: Number }) min = 0;
  @property({ type: Number }) max = 1;
  @property({ type: Number }) step = 0.01;
  @property() label = "";
  /** The value as a screen reader should say it. */
  @property() valueText: string | undefined;
  /** Leaves it out of the tab order, inside a grid that has its own keys. */
  @property({ type: Boolean }) untabbable = false;

  @state() private drag: (Scale & { readonly gesture: symbol; value: number }) | undefined;

  protected override readonly topics = [];

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.finish();
  }

  protected override render(): TemplateResult {
    const { min, max, step, value } = this.drag ?? this;
    return html`<input
      type="range"
      aria-label=${this.label}
      aria-valuetext=${this.valueText ?? nothing}
      tabindex=${this.untabbable ? -1 : nothing}
      min=${min}
      max=${max}
      step=${step}
      .value=${live(String(value))}
      @input=${this.slide}
      @pointerup=${this.finish}
      @pointercancel=${this.finish}
      @touchend=${this.finish}
      @keyup=${this.finish}
      @blur=${this.finish}
    />`;
  }

  private slide(event: Event): void {
    const value = (event.target as HTMLInputElement).valueAsNumber;
    if (!this.drag) {
      const { min, max, step } = this;
      this.drag = { min, max, step, value, gesture: Symbol("drag") };
      this.workbench.setDragging(true);
    }
    this.drag.value = value;
    this.dispatchEvent(new CustomEvent("slide", { detail: { value, gesture: this.drag.gesture } }));
  }

  private finish(): void {
    if (!this.drag) return;
    this.drag = undefined;
    this.workbench.setDragging(false);
  }
}
