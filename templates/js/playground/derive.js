// The `derive` blocks of a lesson. The library judges and prints; this keeps the work, and draws the answer.

import { all, around, make, one } from "../dom.js";
import { inWorker, onServer } from "./engines.js";
import { Work } from "./work.js";

/**
 * See `src/lang/rulebook/grade/sheet/mod.rs`.
 * @typedef {{ text: string } | { code: string } | { gap: string }} Piece
 * @typedef {object} Row
 * @property {number[]} path The places among their premises of the steps that lead here.
 * @property {Piece[]} pieces Its gaps belong to the step before it on the path.
 * @property {"right" | "wrong" | "open" | "waiting" | "unfinished"} status
 * @property {string | null} message
 * @typedef {object} Sheet
 * @property {Row[]} rows Each before its premises.
 * @property {{ path: number[] | null, gap: string, message: string }[]} unreadable
 * @property {string} outline
 * @property {string | null} hint
 * @typedef {{ sheet?: Sheet | null, error?: string | null }} Answer
 */

const MARKS = { right: "✓", wrong: "✗", open: "", waiting: "", unfinished: "" };

const blocks = all(document, ".derive[data-question]");
const { module, server } = blocks[0].dataset;
const engine = module ? inWorker(module) : onServer(server ?? "");
/** An engine drops a question that another overtakes, so the blocks take turns. */
let turn = Promise.resolve();

/** Text with its formulas in backticks. @param {string} text */
const sentence = (text) => text.split("`").map((part, index) => (index % 2 ? make("code", "", part) : part));

class Block {
  /** @type {Sheet | undefined} */
  #sheet;
  /** The step that the keyboard was last in. */
  #current = "[]";

  /** @param {HTMLElement} root */
  constructor(root) {
    this.root = root;
    this.question = JSON.parse(root.dataset.question ?? "");
    this.work = new Work(`whytype derive ${location.pathname} ${this.question.lang} ${this.question.code}`);
    // A gap that was drawn anew in mid-typing reports no change, so leaving it counts too.
    for (const type of ["change", "focusout"]) root.addEventListener(type, (event) => this.#enter(event.target));
    root.addEventListener("keydown", (event) => this.#press(event));
    root.addEventListener("focusin", (event) => {
      this.#current = around(event.target, "[data-step]")?.dataset.step ?? this.#current;
    });
    const actions = {
      undo: () => this.#change(() => this.work.undo()),
      clear: () => this.#change(() => this.work.clear()),
      hint: () => this.#ask(JSON.parse(this.#current)),
      save: () => this.#save(),
    };
    for (const [name, act] of Object.entries(actions)) {
      root.querySelector(`button[name=${name}]`)?.addEventListener("click", act);
    }
    this.#ask();
  }

  /** @param {() => void} edit */
  #change(edit) {
    edit();
    this.#ask();
  }

  /** @param {EventTarget | null} field */
  #enter(field) {
    const path = JSON.parse(around(field, "[data-owner]")?.dataset.owner ?? "false");
    if (path === false) return;
    if (field instanceof HTMLSelectElement && field.value !== field.dataset.entered) {
      this.#change(() => this.work.choose(path, (field.dataset.entered = field.value)));
    } else if (field instanceof HTMLInputElement && field.value !== field.defaultValue) {
      this.#change(() => this.work.fill(path, field.name, (field.defaultValue = field.value)));
    }
  }

  /** @param {KeyboardEvent} event */
  #press(event) {
    if (around(event.target, ".blank")) {
      if (event.key === "Enter") this.#enter(event.target);
    } else if (event.key === "z" && (event.ctrlKey || event.metaKey)) {
      event.preventDefault();
      this.#change(() => this.work.undo());
    }
  }

  /** @param {number[]} [hint] The step to give a hint for. */
  #ask(hint) {
    this.root.ariaBusy = "true";
    const asked = (turn = turn.then(async () => {
      const { derive, ...book } = this.question;
      const question = { ...book, derive: { ...derive, work: this.work.present, hint } };
      const { sheet, error } = /** @type {Answer} */ (await engine(question));
      if (sheet) this.#draw(sheet);
      one(this.root, ".hint").replaceChildren(...sentence(error ?? sheet?.hint ?? ""));
      if (this.latest === asked) this.root.ariaBusy = "false";
    }));
    /** @type {Promise<void>} */
    this.latest = asked;
  }

  /** @param {Sheet} sheet */
  #draw(sheet) {
    this.#sheet = sheet;
    const lists = [make("ul", "")];
    sheet.rows.forEach((row, index) => {
      const premises = make("ul", "");
      lists[row.path.length].append(make("li", "", this.#step(row, index + 1), premises));
      lists[row.path.length + 1] = premises;
    });
    this.#keepingFocus(() => one(this.root, ".steps").replaceChildren(lists[0]));

    const remark = (/** @type {string} */ place, /** @type {string} */ text) =>
      make("li", "", make("strong", "", place), " ", ...sentence(text));
    one(this.root, ".remarks").replaceChildren(
      ...sheet.unreadable.map(({ gap, message }) => remark(`The gap ${gap}:`, message)),
      ...sheet.rows.flatMap(({ message }, index) => (message ? [remark(`Line ${index + 1}:`, message)] : [])),
    );
    const right = sheet.rows.filter((row) => row.status === "right").length;
    const isDone = right === sheet.rows.length;
    one(this.root, "output").textContent = isDone
      ? "The derivation is complete, and every step is right."
      : `Right so far: ${right} of ${sheet.rows.length}.`;
    this.root.classList.toggle("done", isDone);
    this.root.classList.add("started");
    one(this.root, "[name=undo]").ariaDisabled = String(!this.work.canUndo);
  }

  /**
   * @param {Row} row
   * @param {number} line
   */
  #step({ path, pieces, status }, line) {
    const owner = path.length ? path.slice(0, -1) : null;
    const parts = pieces.map((piece) => {
      if ("gap" in piece) return this.#gap(owner, piece.gap, line);
      return "code" in piece ? make("code", "", piece.code) : piece.text;
    });
    const rule = /** @type {HTMLSelectElement} */ (one(this.root, ".choices select").cloneNode(true));
    rule.value = this.work.at(path)?.rule ?? "";
    rule.dataset.entered = rule.value;
    rule.ariaLabel = `Rule for line ${line}`;
    rule.dataset.owner = JSON.stringify(path);
    rule.dataset.key = `rule ${path}`;
    const mark = make("span", "mark", MARKS[status]);
    if (MARKS[status]) Object.assign(mark, { role: "img", ariaLabel: status });
    const claim = make("span", "claim", make("span", "row-number", `${line}`), ...parts);
    const step = make("p", status, claim, " ", make("span", "choice", rule, mark));
    step.dataset.step = JSON.stringify(path);
    all(step, "input").forEach((input, index) => (input.dataset.key = `gap ${path} ${index}`));
    return step;
  }

  /**
   * @param {number[] | null} owner The step whose rule leaves it open, or nothing for a gap in the goal.
   * @param {string} name
   * @param {number} line
   */
  #gap(owner, name, line) {
    const input = Object.assign(document.createElement("input"), {
      className: "blank",
      name,
      placeholder: name,
      defaultValue: this.work.gap(owner, name),
      ariaLabel: `${name} in line ${line}`,
      autocomplete: "off",
      autocapitalize: "off",
      spellcheck: false,
    });
    input.size = Math.max(3, input.value.length);
    input.dataset.owner = JSON.stringify(owner);
    const isUnreadable = this.#sheet?.unreadable.some(
      ({ path, gap }) => gap === name && JSON.stringify(path) === input.dataset.owner,
    );
    if (isUnreadable) input.ariaInvalid = "true";
    return input;
  }

  /** An answer may arrive while the reader types in the next gap. @param {() => void} redraw */
  #keepingFocus(redraw) {
    const old = around(document.activeElement, "[data-key]");
    if (!old || !this.root.contains(old)) return redraw();
    // Removing a field that has the focus must not count as entering it.
    delete old.dataset.owner;
    redraw();
    const same = all(this.root, "[data-key]").find((field) => field.dataset.key === old.dataset.key);
    (same ?? one(this.root, ".steps select")).focus({ preventScroll: true });
    if (same instanceof HTMLInputElement && old instanceof HTMLInputElement) {
      if (old.value !== old.defaultValue) same.value = old.value;
      same.setSelectionRange(old.selectionStart, old.selectionEnd);
    }
  }

  async #save() {
    await this.latest;
    const link = document.createElement("a");
    link.href = `data:text/plain;charset=utf-8,${encodeURIComponent(this.#sheet?.outline ?? "")}`;
    link.download = this.root.dataset.file ?? "derivation.txt";
    link.click();
  }
}

for (const root of blocks) new Block(root);
