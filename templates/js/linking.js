// Links the source, the tree and the names: pointing at one, or focusing it, lights the others.

import { NAMES } from "./data.js";
import { Highlight, all, around, make, one, revealWithin } from "./dom.js";
import { unfoldTo } from "./folding.js";

const DEFINITIONS = ".legend li:not(.aside), .unknowns li";
/** The up and down keys move within each of these, so that each takes one press of Tab. */
const GROUPS = [".derivation [data-node]", DEFINITIONS, ".outcome [data-atoms]"];

export class Linking {
  #stage;
  #card;
  #stepper;
  #source;
  #lit = new Highlight("lit");
  #tip = make("div", "tip");
  /** @type {number | undefined} The expression that the keyboard has chosen in the source. */
  #chosen;

  /**
   * @param {import("./data.js").Stage} stage
   * @param {import("./card.js").Card} card
   * @param {import("./stepper.js").Stepper} stepper
   */
  constructor(stage, card, stepper) {
    const { root } = stage;
    this.#stage = stage;
    this.#card = card;
    this.#stepper = stepper;
    this.#source = one(root, ".source");
    Object.assign(this.#tip, { hidden: true, role: "status" });
    root.append(this.#tip);
    for (const label of all(root, ".derivation .label")) label.tabIndex = -1;
    for (const group of GROUPS) all(root, group).forEach((item, index) => (item.tabIndex = index === 0 ? 0 : -1));

    // Not `pointerover`, which also fires when a step moves the page under a resting pointer.
    /** @type {EventTarget | null} */
    let pointed = null;
    root.addEventListener("pointermove", ({ target }) => {
      if (target !== pointed) this.#follow(target);
      pointed = target;
    });
    root.addEventListener("pointerleave", () => this.clear());
    root.addEventListener("focusin", (event) => this.#follow(event.target));
    root.addEventListener("focusout", () => this.clear());
    root.addEventListener("click", (event) => this.#click(event));
    root.addEventListener("dblclick", (event) => this.#enter(around(event.target, ".claim")));
    root.addEventListener("keydown", (event) => this.#press(event));
  }

  clear() {
    this.#lit.set([]);
    this.#tip.hidden = true;
  }

  /** @param {EventTarget | null} target */
  #follow(target) {
    const definition = target === around(target, DEFINITIONS) ? around(target, "li") : null;
    const name = definition ? all(definition, NAMES).at(0) : around(target, NAMES);
    const [statement, place] = [around(target, "[data-node]"), around(target, "[data-atoms]")];
    const row = around(target, ".solving tbody tr");
    const byKeyboard = target === this.#source && this.#source.matches(":focus-visible");
    const expression = byKeyboard ? this.#choose(0) : this.#nodeAt(target);
    this.clear();
    if (name) this.#showName(name);
    else if (statement) this.#showNode(Number(statement.dataset.node), statement);
    else if (expression !== undefined) this.#showNode(expression, around(target, ".line > span"));
    else if (place) this.#lit.set([place, ...this.#stage.atoms(String(place.dataset.atoms).split(" ").map(Number))]);
    else if (row) this.#card.show(row.children[1].textContent);
    else if (!around(target, ".card")) this.#restoreCard();
  }

  /** The card stays with a judgment that has the focus, and otherwise with the step. */
  #restoreCard() {
    const focused = around(document.activeElement, "[data-node]");
    if (focused && this.#stage.root.contains(focused)) this.#showCard(Number(focused.dataset.node));
    else this.#stepper.showCard();
  }

  /** @param {HTMLElement} mention */
  #showName(mention) {
    const { root, names } = this.#stage;
    const { meaning = null, origin = null } = names.get(mention.textContent ?? "") ?? {};
    const uses = all(root, NAMES).filter((use) => use.textContent === mention.textContent);
    this.#lit.set([...uses, ...(origin === null ? [] : this.#placesOf(origin))]);
    if (meaning !== null) this.#say(mention, this.#stage.element(meaning));
  }

  /**
   * @param {number} node
   * @param {HTMLElement | null} anchor The statement or the atom that the reader is at.
   */
  #showNode(node, anchor) {
    const stage = this.#stage;
    const [{ atoms, rule }, phase] = [stage.nodes[node], stage.phase(node)];
    const first = stage.atoms(atoms).at(0);
    this.#lit.set(this.#placesOf(node));
    this.#showCard(node);
    if (anchor?.matches("[data-node]")) {
      if (first) revealWithin(this.#source, first);
      const sentence = this.#sentence(node);
      if (sentence && !this.#card.isBeside) this.#say(anchor, ...sentence.childNodes);
    } else if (phase) {
      this.#say(anchor ?? first ?? this.#source, stage.element(phase.judgment), " ", make("span", "label", rule ?? ""));
    }
  }

  /** @param {number} node */
  #showCard(node) {
    this.#card.showNode(node, this.#sentence(node));
  }

  /** @param {number} node A node has its sentence once it has its conclusion. */
  #sentence(node) {
    const { sentence, closed } = this.#stage.nodes[node];
    return sentence !== null && closed <= this.#stage.now ? this.#stage.element(sentence, "p", "sentence") : undefined;
  }

  /** @param {number} node */
  #placesOf(node) {
    return [...this.#stage.statements(node), ...this.#stage.atoms(this.#stage.nodes[node]?.atoms ?? [0, 0])];
  }

  /**
   * @param {HTMLElement} anchor
   * @param {...(Node | string)} content
   */
  #say(anchor, ...content) {
    const tip = this.#tip;
    tip.replaceChildren(...content);
    tip.hidden = false;
    const [at, frame] = [anchor.getBoundingClientRect(), this.#stage.root.getBoundingClientRect()];
    const left = Math.min((at.left + at.right - tip.offsetWidth) / 2, frame.right - tip.offsetWidth);
    const fitsBelow = at.bottom + tip.offsetHeight + 12 < innerHeight;
    tip.style.left = `${Math.max(0, left - frame.left)}px`;
    tip.style.top = `${(fitsBelow ? at.bottom + 6 : at.top - tip.offsetHeight - 6) - frame.top}px`;
  }

  /** The judgments that the run has reached, in the order it did. */
  #expressions() {
    return this.#stage.view.nodes.filter(({ condition, phases }) => !condition && phases[0].from <= this.#stage.now);
  }

  /**
   * The judgment for the smallest expression around an atom of the source.
   * @param {EventTarget | null} target
   */
  #nodeAt(target) {
    const atom = around(target, ".line > span");
    if (!atom) return undefined;
    const index = this.#stage.indexOf(atom);
    const holding = this.#expressions().filter(({ atoms: [start, end] }) => start <= index && index < end);
    return holding.reverse().sort((a, b) => a.atoms[1] - a.atoms[0] - (b.atoms[1] - b.atoms[0])).at(0)?.id;
  }

  /** @param {number} by Moves the keyboard's choice this many expressions on. */
  #choose(by) {
    const nodes = this.#expressions().map(({ id }) => id);
    const index = Math.max(0, nodes.indexOf(this.#chosen ?? -1));
    this.#chosen = nodes[index + by] ?? nodes[index];
    return this.#chosen;
  }

  /** @param {number | undefined} node */
  #focusNode(node) {
    const statement = node === undefined ? undefined : this.#stage.statements(node).at(0);
    if (statement) unfoldTo(statement);
    statement?.focus();
  }

  /** @param {MouseEvent} event */
  #click(event) {
    const label = around(event.target, ".derivation a.label");
    // Beside a card there is no need to leave for the list of rules.
    if (label && this.#card.isBeside) {
      event.preventDefault();
    } else if (getSelection()?.isCollapsed && this.#nodeAt(event.target) !== undefined) {
      // A finger cannot point without tapping, and wants the type rather than a jump.
      if (event instanceof PointerEvent && event.pointerType === "touch") this.#follow(event.target);
      else this.#focusNode(this.#nodeAt(event.target));
    } else if (around(event.target, NAMES)) {
      this.#follow(event.target);
    }
  }

  /** @param {EventTarget | null} target */
  #enter(target) {
    const statement = around(target, "[data-node]");
    if (statement) this.#stepper.goToNode(Number(statement.dataset.node));
  }

  /** @param {KeyboardEvent} event */
  #press(event) {
    const { key, target } = event;
    const by = Number(key === "ArrowDown") - Number(key === "ArrowUp");
    const group = GROUPS.find((group) => target === around(target, group));
    if (key === "Escape") this.clear();
    if (key === "Enter" && target === this.#source) this.#focusNode(this.#chosen);
    if (key === "Enter" && group) this.#enter(target);
    if (by === 0 || !(target instanceof HTMLElement)) return;
    if (target === this.#source) {
      event.preventDefault();
      const node = this.#choose(by);
      const first = this.#placesOf(node).find((place) => target.contains(place));
      if (first) revealWithin(target, first);
      this.#showNode(node, null);
    } else if (group) {
      event.preventDefault();
      const shown = all(this.#stage.root, group).filter((item) => item.checkVisibility({ visibilityProperty: true }));
      shown[shown.indexOf(target) + by]?.focus();
    }
  }
}
