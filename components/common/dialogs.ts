import { html, nothing, render, type TemplateResult } from "lit";

type Content = string | TemplateResult;

interface Heading {
  readonly title: string;
  readonly message?: Content;
}

/** A modal dialog. Resolves with what `close` is given, or with undefined on Escape. */
export function showDialog<T>(
  title: string,
  content: (close: (result?: T) => void) => TemplateResult,
  className = "",
): Promise<T | undefined> {
  return new Promise((resolve) => {
    const dialog = document.createElement("dialog");
    dialog.className = className;
    dialog.ariaLabel = title;
    const close = (result?: T): void => {
      dialog.close();
      dialog.remove();
      resolve(result);
    };
    dialog.addEventListener("close", () => close());
    document.body.append(dialog);
    render(
      html`<div class="dialog-body">
        <h2>${title}</h2>
        ${content(close)}
      </div>`,
      dialog,
    );
    dialog.showModal();
    dialog.querySelector<HTMLInputElement>("input[autofocus]")?.select();
  });
}

export async function confirmDialog(
  options: Heading & { readonly confirm: string; readonly danger?: boolean },
): Promise<boolean> {
  const answer = await showDialog<boolean>(
    options.title,
    (close) =>
      html`${messageOf(options)}
        <div class="dialog-actions">
          ${cancelButton(close)}
          <button
            class="primary ${options.danger ? "danger" : ""}"
            autofocus
            @click=${() => close(true)}
          >
            ${options.confirm}
          </button>
        </div>`,
  );
  return answer === true;
}

export interface Prompt extends Heading {
  readonly label: string;
  readonly value?: string;
  readonly confirm?: string;
  /** Says what is wrong with the text, which keeps the dialog open. */
  readonly validate?: (text: string) => string | undefined;
}

/** Resolves with the trimmed text, or with undefined if cancelled. */
export function promptDialog(options: Prompt): Promise<string | undefined> {
  return showDialog<string>(options.title, (close) => {
    const submit = (event: SubmitEvent): void => {
      event.preventDefault();
      const form = event.currentTarget as HTMLFormElement;
      const input = form.querySelector("input")!;
      const text = input.value.trim();
      const fault = options.validate?.(text);
      if (fault === undefined) return close(text);
      input.ariaInvalid = "true";
      const alert = form.querySelector<HTMLElement>("[role=alert]")!;
      [alert.hidden, alert.textContent] = [false, fault];
    };
    return html`<form class="dialog-body" @submit=${submit}>
      ${messageOf(options)}
      <label class="field">
        <span>${options.label}</span>
        <input autofocus autocomplete="off" spellcheck="false" .value=${options.value ?? ""} />
      </label>
      <p class="callout error" role="alert" hidden></p>
      <div class="dialog-actions">
        ${cancelButton(close)}
        <button class="primary">${options.confirm ?? "OK"}</button>
      </div>
    </form>`;
  });
}

export interface Choice<T> {
  readonly label: string;
  readonly detail?: string;
  readonly value: T;
}

/** Resolves with the chosen value, or with undefined if cancelled. */
export function choiceDialog<T>(
  options: Heading & { readonly choices: readonly Choice<T>[] },
): Promise<T | undefined> {
  return showDialog<T>(
    options.title,
    (close) =>
      html`${messageOf(options)}
        <div class="dialog-choices">
          ${options.choices.map(
            ({ label, detail, value }) =>
              html`<button @click=${() => close(value)}>
                <strong>${label}</strong>
                ${detail ? html`<span class="hint">${detail}</span>` : nothing}
              </button>`,
          )}
        </div>
        <div class="dialog-actions">${cancelButton(close)}</div>`,
  );
}

function messageOf({ message }: Heading): TemplateResult | typeof nothing {
  return message ? html`<div>${message}</div>` : nothing;
}

function cancelButton(close: () => void): TemplateResult {
  return html`<button type="button" @click=${() => close()}>Cancel</button>`;
}
