// The rule book beside the program, for a language that has one which runs.

import { make, one } from "../dom.js";
import { mark, offsetIn, withCode } from "./editor.js";

export class RuleEditor {
  /** The option of the language whose rules are shown. @type {HTMLOptionElement | undefined} */
  #language;
  /** What the reader made of each book, so that a look at another language loses nothing. */
  #edits = new Map();

  /** @param {HTMLElement} form */
  constructor(form) {
    this.section = one(form, ".book");
    this.text = /** @type {HTMLTextAreaElement} */ (one(form, "[name=rules]"));
    this.restore = one(form, "[name=restore]");
    this.errors = one(form, ".book-errors");
    this.restore.addEventListener("click", () => {
      // Back undoes it.
      history.pushState(null, "");
      this.text.value = this.#language?.dataset.rules ?? "";
      this.text.dispatchEvent(new Event("input", { bubbles: true }));
    });
  }

  /** The book, if the language has one. */
  get rules() {
    return this.section.hidden ? undefined : this.text.value;
  }

  /** The book, if it is not as the site has it. */
  get edited() {
    return this.rules === this.#language?.dataset.rules ? undefined : this.rules;
  }

  /**
   * Turns to the book of a language, as the reader left it.
   * @param {HTMLOptionElement} language
   */
  turnTo(language) {
    if (language !== this.#language) this.open(language, this.#edits.get(language));
  }

  /**
   * @param {HTMLOptionElement} language
   * @param {string | undefined} edited Without it, the book is the site's.
   */
  open(language, edited) {
    this.#edits.set(this.#language, this.edited);
    const rules = edited ?? language.dataset.rules;
    [this.#language, this.section.hidden] = [language, rules === undefined];
    if (this.text.value !== rules) this.text.value = rules ?? "";
  }

  /**
   * Marks the errors of the book, and lists them, each with a button that leads to its place.
   * @param {import("./editor.js").Diagnostic[]} errors
   */
  show(errors) {
    this.restore.hidden = this.edited === undefined || this.#language?.dataset.rules === undefined;
    mark(one(this.section, ".marks"), this.text.value, errors);
    this.errors.replaceChildren(...errors.map((error) => this.#item(error)));
  }

  /** @param {import("./editor.js").Diagnostic} error */
  #item({ line, column, message, notes = [] }) {
    const [item, button] = [make("li", ""), make("button", "", `Line ${line}, column ${column}`)];
    button.setAttribute("type", "button");
    button.addEventListener("click", () => {
      const [editor, offset] = [one(this.section, ".editor"), offsetIn(this.text.value, line, column)];
      this.text.setSelectionRange(offset, offset);
      this.text.focus({ preventScroll: true });
      const above = (line - 1) * parseFloat(getComputedStyle(this.text).lineHeight);
      editor.scrollTo({ top: above - editor.clientHeight / 2, left: 0 });
    });
    item.append(button, " ", ...withCode([message, ...notes].join("; ")));
    return item;
  }
}
