import { property } from "lit/decorators.js";
import { WorkbenchElement } from "../state/element";
import type { Topic } from "../state/workbench";
import type { Library } from "./library";

/** An element that redraws when the library changes. It shows nothing until `.library` is set. */
export abstract class LibraryElement extends WorkbenchElement {
  @property({ attribute: false }) library!: Library;

  protected override readonly topics: readonly Topic[] = [];
  private readonly onChange = (): void => this.requestUpdate();

  protected override shouldUpdate(): boolean {
    if (this.isConnected) this.library?.addEventListener("change", this.onChange);
    return this.library !== undefined;
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.library?.removeEventListener("change", this.onChange);
  }
}
