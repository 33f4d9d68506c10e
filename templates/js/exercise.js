// The gaps of an exercise: marks what is typed into them, gives a hint, and only then offers the answer.

import { accept, inNaming, keeping } from "./answers.js";
import { all, around, make, one } from "./dom.js";
import { isOutline, typeset } from "./typeset.js";

/**
 * @typedef {import("./answers.js").Naming} Naming
 * @typedef {{answer: string, hint: string, pattern: import("./answers.js").Pattern}} Key
 */

document.addEventListener("whytype-start", ({ target }) => {
  if (target instanceof HTMLElement) all(target, ".exercise").forEach(startExercise);
});

/** @type {WeakSet<Element>} */
const startedExercises = new WeakSet();

/** @param {HTMLElement} workspace */
function startExercise(workspace) {
  if (startedExercises.has(workspace)) return;
  startedExercises.add(workspace);
  const switches = around(workspace, ".explanation")?.querySelector(".switches");
  const shape = isOutline(one(workspace, ".derivation")) ? "outline" : "tree";
  switches?.querySelector(`[value=${shape}]`)?.setAttribute("checked", "");
  const trees = all(around(workspace, ".view") ?? workspace, ":is(.derivation:not(.long), .rule) .tree");
  const setTrees = () => typeset(trees);
  switches?.addEventListener("change", setTrees);
  setTrees();
  if (workspace.querySelector(".marking")) new Exercise(workspace).clear();
}

/** @type {WeakMap<Element, Key>} */
const decodedKeys = new WeakMap();

/**
 * @param {HTMLInputElement} field
 * @returns {Key}
 */
function keyOf(field) {
  const bytes = () => Uint8Array.from(atob(field.dataset.key ?? ""), (byte) => byte.charCodeAt(0));
  const key = decodedKeys.get(field) ?? JSON.parse(new TextDecoder().decode(bytes()));
  decodedKeys.set(field, key);
  return key;
}

class Exercise {
  #fields;
  #panel;
  /**
   * In the order they were answered: a name for an unknown holds from its first use on.
   * @type {Set<HTMLInputElement>}
   */
  #answered = new Set();
  /**
   * Each statement names its unknowns afresh.
   * @type {Map<Element | null, Naming>}
   */
  #namings = new Map();
  /** A variable that a judgment shows is not the reader's to name. */
  #given;
  /** @type {HTMLInputElement | undefined} */
  #hinted;

  /** @param {HTMLElement} workspace */
  constructor(workspace) {
    this.#fields = all(workspace, ".blank").filter((field) => field instanceof HTMLInputElement);
    this.#panel = one(workspace, ".marking");
    this.#given = new Map(all(workspace, "section").map((section) => {
      return [section, keeping(all(section, ".claim :is(u, var)").map((variable) => variable.textContent ?? ""))];
    }));
    for (const field of this.#fields) {
      field.addEventListener("input", () => {
        this.#answered.delete(field);
        field.classList.remove("right", "shown");
        field.removeAttribute("aria-invalid");
      });
      field.addEventListener("change", () => this.#submit(field));
      field.addEventListener("focus", () => field.ariaInvalid && this.#tell(field));
      field.addEventListener("keydown", (event) => {
        if (event.key !== "Enter" || event.isComposing) return;
        this.#submit(field);
        if (field.matches(".right")) this.#nextOpen(field)?.focus();
      });
    }
    one(this.#panel, "[name=check]").addEventListener("click", () => this.#checkAll());
    one(this.#panel, "[name=reveal]").addEventListener("click", () => this.#reveal());
    one(this.#panel, "[name=clear]").addEventListener("click", () => this.clear());
  }

  clear() {
    for (const field of this.#fields) {
      field.value = "";
      field.classList.remove("shown");
    }
    this.#answered.clear();
    this.#mark();
    this.#say(undefined);
  }

  /** @param {HTMLInputElement} field */
  #nextOpen(field) {
    const index = this.#fields.indexOf(field);
    return [...this.#fields.slice(index), ...this.#fields].find((next) => !next.matches(".right"));
  }

  /** @param {HTMLInputElement} field */
  #submit(field) {
    if (field.value.trim()) this.#answered.add(field);
    this.#mark();
    this.#tell(field);
  }

  #checkAll() {
    const next = this.#fields.find((field) => field.ariaInvalid) ?? this.#nextOpen(this.#fields[0]);
    next?.focus();
    if (next) this.#tell(next);
  }

  /** All answers are marked again, as a changed name for an unknown bears on the others. */
  #mark() {
    const right = new Set();
    this.#namings = new Map(this.#given);
    for (const field of this.#answered) {
      const naming = accept(keyOf(field).pattern, field.value, this.#namingAt(field));
      if (!naming) continue;
      this.#namings.set(field.closest("section"), naming);
      right.add(field);
    }
    for (const field of this.#fields) {
      field.classList.toggle("right", right.has(field));
      field.ariaInvalid = this.#answered.has(field) && !right.has(field) ? "true" : null;
    }
    const shown = this.#fields.filter((field) => field.matches(".shown")).length;
    const score = `${right.size - shown} of ${this.#fields.length} right`;
    one(this.#panel, "output").textContent = shown > 0 ? `${score}, ${shown} shown` : score;
  }

  /** @param {HTMLInputElement} field */
  #namingAt(field) {
    return this.#namings.get(field.closest("section")) ?? new Map();
  }

  /** @param {HTMLInputElement} field */
  #tell(field) {
    if (field.matches(".right")) {
      return this.#say(undefined, this.#nextOpen(field) ? "Right." : "Right, and that was the last gap.");
    }
    const { pattern, hint } = keyOf(field);
    const advice = Object.assign(make("span", "hint"), { innerHTML: hint });
    if (!field.ariaInvalid) return this.#say(undefined, make("strong", "", "This gap is empty. "), advice);
    const onlyNames = accept(pattern, field.value, new Map()) !== null;
    const disagreement = "The shape is right, but the unknowns do not agree with your other answers. ";
    this.#say(field, make("strong", "", onlyNames ? disagreement : "Not yet. "), advice);
  }

  /**
   * @param {HTMLInputElement | undefined} hinted The gap whose answer is on offer.
   * @param {...(Node | string)} words
   */
  #say(hinted, ...words) {
    this.#hinted = hinted;
    one(this.#panel, ".feedback").replaceChildren(...words);
    one(this.#panel, "[name=reveal]").hidden = !hinted;
  }

  #reveal() {
    const field = this.#hinted;
    if (!field) return;
    const { pattern, answer } = keyOf(field);
    field.value = inNaming(pattern, answer, this.#namingAt(field));
    field.classList.add("shown");
    this.#answered.delete(field);
    this.#answered.add(field);
    this.#mark();
    this.#say(undefined, `The answer is ${field.value}.`);
    field.focus();
  }
}
