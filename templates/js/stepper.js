// Shows the run as it stood after one step. That depends on the step alone, not on the way to it.

import { NAMES } from "./data.js";
import { Highlight, all, around, one, revealWithin, shortfall } from "./dom.js";
import { unfoldTo } from "./folding.js";
import { openStep } from "./sequence.js";
import { showSolver } from "./solver.js";

/** @typedef {{element: HTMLElement, from: number, ahead: boolean}} Timed */

export class Stepper {
  /** Counted from 0. */
  index = 0;
  /** Called after each move by the reader. */
  onMove = () => {};
  #stage;
  #card;
  #dock;
  #slider;
  #current = new Highlight("current");
  /** @type {Timed[]} */
  #timed;
  /** @type {Map<number, import("./data.js").Phase>} The phase that each node is drawn in, if not its last. */
  #drawn = new Map();

  /**
   * @param {import("./data.js").Stage} stage
   * @param {import("./card.js").Card} card
   */
  constructor(stage, card) {
    this.#stage = stage;
    this.#card = card;
    this.#dock = one(stage.root, ".dock");
    this.#slider = /** @type {HTMLInputElement} */ (one(this.#dock, "input"));
    this.#timed = timedElements(stage);
    this.#slider.addEventListener("input", () => this.go(this.#slider.valueAsNumber - 1));
    this.#dock.addEventListener("click", (event) => this.move(around(event.target, "button")?.getAttribute("name")));
  }

  get last() {
    return this.#stage.view.steps.length - 1;
  }

  /** @param {string | null | undefined} way The name of a button. */
  move(way) {
    const target = new Map([["first", 0], ["back", this.index - 1], ["next", this.index + 1], ["last", this.last]]);
    const index = target.get(way ?? "");
    if (index !== undefined) this.go(index);
  }

  /** @param {number} node Goes to where work on it begins. */
  goToNode(node) {
    this.go(this.#stage.view.steps.findIndex((step) => step.node === node));
  }

  /** @param {number} index */
  go(index) {
    // The page changes height above the buttons, which should stay under the pointer.
    const before = this.#slider.getBoundingClientRect().top;
    const subject = this.show(index, true);
    const moved = this.#slider.getBoundingClientRect().top - before;
    if (before > 0 && before < innerHeight) scrollBy(0, moved);
    this.reveal(subject);
    this.onMove();
  }

  /**
   * @param {number} index
   * @param {boolean} marked Whether to mark what the step is about. A finished derivation at rest is left clean.
   * @returns {HTMLElement | undefined} What the step is about.
   */
  show(index, marked) {
    const stage = this.#stage;
    this.index = Math.max(0, Math.min(this.last, index));
    const step = stage.view.steps[this.index];
    stage.now = step.event;
    stage.root.classList.toggle("stepping", marked);
    this.#grow();
    this.#updateControls();
    one(this.#dock, ".narration").replaceChildren(stage.element(step.narration));
    showSolver(stage, marked ? step.solver : null);
    this.showCard();

    const statements = stage.statements(step.solver?.taken?.emitter ?? step.node);
    const rows = this.#timed.filter(({ element, from }) => from === step.event && element.matches("tr"));
    const subjects = [...rows.map((row) => row.element), ...statements];
    this.#current.set(marked ? [...subjects, ...stage.atoms(step.atoms)] : []);
    openStep(stage.root, marked ? subjects.at(0) : undefined);
    return subjects.at(0);
  }

  showCard() {
    const { node, solver } = this.#stage.view.steps[this.index];
    if (solver?.taken) this.#card.show(solver.taken.rule);
    else this.#card.showNode(node);
  }

  /** @param {HTMLElement | undefined} subject Scrolls to it, and to its source. */
  reveal(subject) {
    const source = one(this.#stage.root, ".source");
    const atom = source.querySelector(".current");
    if (atom) revealWithin(source, atom);
    if (!subject) return;
    unfoldTo(subject);
    revealWithin(subject.closest(".tree, .solving") ?? subject, subject);
    const { top, bottom } = subject.getBoundingClientRect();
    scrollBy(0, shortfall(top, bottom, 0, innerHeight - this.#dock.offsetHeight));
  }

  /** Touches only what differs from the step shown before, so that a large page steps quickly. */
  #grow() {
    const stage = this.#stage;
    for (const timed of this.#timed) {
      if (timed.ahead !== timed.from > stage.now) timed.ahead = timed.element.classList.toggle("ahead");
    }
    for (const { id: node, phases } of stage.view.nodes) {
      const last = phases[phases.length - 1];
      const phase = stage.phase(node) ?? last;
      if (phase === (this.#drawn.get(node) ?? last)) continue;
      this.#drawn.set(node, phase);
      // The final judgment keeps its place unseen, so that the tree does not shift as it grows.
      for (const statement of stage.statements(node)) {
        statement.querySelector(".draft")?.remove();
        if (phase !== last) one(statement, ".claim").after(stage.element(phase.judgment, "span", "draft"));
        statement.classList.toggle("unfinished", phase !== last);
        for (const status of ["failed", "not-reached"]) statement.classList.toggle(status, phase.status === status);
      }
    }
  }

  #updateControls() {
    const [number, count] = [this.index + 1, this.last + 1];
    this.#slider.value = String(number);
    this.#slider.ariaValueText = `${number} of ${count}`;
    one(this.#dock, ".count").textContent = `${number} / ${count}`;
    // A button that was really disabled would drop the keyboard's focus.
    for (const button of all(this.#dock, "button")) {
      button.ariaDisabled = String(number === (button.matches("[name=first], [name=back]") ? 1 : count));
    }
  }
}

/**
 * What appears as the run goes on, each with its event.
 * @param {import("./data.js").Stage} stage
 * @returns {Timed[]}
 */
function timedElements({ root, nodes, names }) {
  /** @param {HTMLElement} statement */
  const entered = (statement) => nodes[String(statement.dataset.node)]?.phases[0].from;
  /** @type {(selector: string, eventOf: (element: HTMLElement) => number | undefined) => Timed[]} */
  const timed = (selector, eventOf) =>
    all(root, selector).map((element) => ({ element, from: eventOf(element) ?? 0, ahead: false }));
  /** @param {Element} item */
  const named = (item) => names.get(item.querySelector(NAMES)?.textContent ?? "")?.from;
  return [
    ...timed("[data-from]", (element) => Number(element.dataset.from)),
    ...timed("[data-node]:not([data-from])", entered),
    ...timed(".part", (part) => entered(one(part, "[data-node]"))),
    ...timed(".legend li:not(.aside), .unknowns li", named),
  ];
}
