// Brings one explanation to life: a whole page, or a figure in a lesson.

import { readAddress, writeAddress } from "./address.js";
import { Card } from "./card.js";
import { Stage, textOf, unpack } from "./data.js";
import { all, around, one } from "./dom.js";
import { startFolding } from "./folding.js";
import { offerLatex } from "./latex.js";
import { Linking } from "./linking.js";
import { startPanning } from "./panning.js";
import { startSequence } from "./sequence.js";
import { Stepper } from "./stepper.js";
import { isOutline, typeset } from "./typeset.js";
import { listUnknowns } from "./unknowns.js";

const KEYS = new Map([["ArrowLeft", "back"], ["ArrowRight", "next"], ["Home", "first"], ["End", "last"]]);

/** @type {WeakMap<Element, Explanation>} */
const explanations = new WeakMap();

/** @param {HTMLElement} element */
export async function startExplanation(element) {
  const packed = element.querySelector(".data")?.textContent;
  const data = packed ? await unpack(packed) : undefined;
  // Asked only now: another call may have started the same element meanwhile.
  if (data && !explanations.has(element)) explanations.set(element, new Explanation(element, data));
  element.dataset.started = "";
}

/**
 * Arrow keys step the figure that has the focus, or the page's own explanation.
 * @param {KeyboardEvent} event
 */
export function stepByKey(event) {
  const { target, key, altKey, ctrlKey, metaKey, shiftKey } = event;
  if (altKey || ctrlKey || metaKey || shiftKey || around(target, "input, textarea, select, dialog")) return;
  const focused = around(target, ".explanation");
  // Home and End still scroll the page, unless the reader is inside the explanation.
  const element = focused ?? (key.startsWith("Arrow") ? document.querySelector(".explanation.whole") : null);
  const stepper = element && explanations.get(element)?.stepper;
  if (!stepper || !KEYS.has(key)) return;
  event.preventDefault();
  stepper.move(KEYS.get(key));
  // Going back may hide the judgment that has the focus.
  if (focused && around(target, ".ahead")) focused.focus({ preventScroll: true });
}

export function followAddress() {
  for (const element of all(document, ".explanation")) explanations.get(element)?.followAddress();
}

class Explanation {
  /** @type {Stepper | undefined} */
  stepper;
  #element;
  #data;
  #view;
  #form;
  #isWhole;
  #firstMarkup;

  /**
   * @param {HTMLElement} element
   * @param {import("./data.js").Data} data
   */
  constructor(element, data) {
    this.#element = element;
    this.#data = data;
    this.#form = one(element, ".switches");
    this.#isWhole = element.matches(".whole");
    this.#view = data.views[0];
    this.#firstMarkup = data.views.length > 1 ? one(element, ".workspace").outerHTML : "";
    this.#check(isOutline(one(element, ".derivation")) ? "outline" : "tree");
    this.#mount();
    this.followAddress();
    this.#form.addEventListener("change", (event) => {
      if (around(event.target, "[name=shape]")) this.#typeset();
      else this.#switch(this.#isChecked("evaluation"), this.#isChecked("solved"));
      this.#remember();
    });
    // After a click on a switch, the arrow keys should go on stepping.
    this.#form.addEventListener("click", (event) => {
      if (event.detail > 0 && around(event.target, "label")) setTimeout(() => element.focus({ preventScroll: true }));
    });
  }

  followAddress() {
    const state = readAddress();
    const figure = state.has("figure") ? `figure-${state.get("figure")}` : "";
    if (!state.has("step") || figure !== this.#element.id) return;
    const first = this.#data.views[0];
    this.#switch(
      state.has("judgment") ? state.get("judgment") === "evaluation" : first.evaluation,
      state.has("types") ? state.get("types") === "solved" : first.solved,
    );
    const number = Number(state.get("step"));
    if (Number.isInteger(number)) this.stepper?.reveal(this.stepper.show(number - 1, true));
  }

  /**
   * @param {boolean} evaluation
   * @param {boolean} solved Matters only if there is a choice.
   */
  #switch(evaluation, solved) {
    const candidates = this.#data.views.filter((view) => view.evaluation === evaluation);
    const view = candidates.find((view) => view.solved === solved) ?? candidates.at(0) ?? this.#view;
    if (view === this.#view) return;
    const old = one(this.#element, ".view");
    const sameRun = view.evaluation === this.#view.evaluation && old.matches(".stepping");
    const event = sameRun ? this.#view.steps[this.stepper?.index ?? 0]?.event : undefined;
    // A new element, so that the listeners of the old view go with it.
    const innerHTML = textOf(this.#data, view.markup) || this.#firstMarkup;
    old.replaceWith(Object.assign(document.createElement("div"), { className: "view", innerHTML }));
    this.#view = view;
    this.#mount();
    // The views share their events, but not their steps.
    if (event !== undefined) this.stepper?.show(view.steps.findLastIndex((step) => step.event <= event), true);
    this.#check(view.evaluation ? "evaluation" : "typing");
    if (!view.evaluation) this.#check(view.solved ? "solved" : "inferred");
  }

  #mount() {
    const [view, root] = [this.#view, one(this.#element, ".view")];
    if (!root.querySelector(".rules")) root.insertAdjacentHTML("beforeend", textOf(this.#data, view.rules));
    const stage = new Stage(root, this.#data, view);
    listUnknowns(stage);
    startFolding(one(root, ".derivation"));
    startPanning(one(root, ".derivation"));
    startSequence(one(root, ".derivation"));
    this.#typeset();
    for (const input of all(this.#form, "[name=types]")) input.toggleAttribute("disabled", view.evaluation);
    if (this.#isWhole) offerLatex(this.#element, this.#data, view.latex);
    this.stepper = undefined;
    if (view.steps.length === 0) return;

    const card = new Card(stage);
    const stepper = (this.stepper = new Stepper(stage, card));
    const linking = new Linking(stage, card, stepper);
    stepper.onMove = () => {
      linking.clear();
      this.#remember();
    };
    // A figure opens finished, as the text around it describes it.
    const atFailure = this.#isWhole && root.querySelector(".outcome.failed") !== null;
    const subject = stepper.show(atFailure ? view.opening : stepper.last, atFailure);
    if (atFailure && card.isBeside) stepper.reveal(subject);
  }

  /** Trees that the run has not reached have to be measured too. A long derivation keeps its estimates. */
  #typeset() {
    const root = one(this.#element, ".view");
    if (root.querySelector(".long")) return;
    root.classList.add("measuring");
    typeset(all(root, ".tree"));
    root.classList.remove("measuring");
  }

  #remember() {
    const [view, first] = [this.#view, this.#data.views[0]];
    const state = new URLSearchParams({ step: String((this.stepper?.index ?? 0) + 1) });
    if (view.evaluation !== first.evaluation) state.set("judgment", view.evaluation ? "evaluation" : "typing");
    if (view.solved !== first.solved) state.set("types", view.solved ? "solved" : "inferred");
    for (const link of this.#form.querySelectorAll("a")) link.hash = String(state);
    if (!this.#isWhole) state.set("figure", this.#element.id.replace("figure-", ""));
    writeAddress(state);
  }

  /** @param {string} value */
  #check(value) {
    for (const input of this.#form.querySelectorAll("input")) if (input.value === value) input.checked = true;
  }

  /** @param {string} value */
  #isChecked(value) {
    return this.#form.querySelector(`[value=${value}]:checked`) !== null;
  }
}
